// Finds the fields of each allocation, and decides which uses of the object can be rewritten to use the fields.
import type * as t from '@babel/types';
import type { AliasGroup } from '../../analyse/escape/alias-groups';
import type { Blueprint, KnownClasses, Layout } from '../../analyse/escape/classes';
import type { Allocation } from '../../analyse/escape/points-to';
import type { Use } from '../../analyse/escape/uses';
import { analyseFunction } from '../../analyse/function-facts';
import { LOOKUP } from '../../ast/guards';
import { staticKey } from '../../ast/names';
import { isPlainFunction, unwrap, variableRead } from '../../ast/nodes';
import { entriesOf, knowsKey, shapeOf, type Shape } from '../shapes';

/** The shape of a literal, or of a class's instances. Only the latter have a blueprint and a layout. */
export interface ObjectType extends Shape {
  blueprint?: Blueprint;
  layout?: Layout;
}

/**
 * Maps each allocation in `group` to its type. Types are interned, so `===` compares them.
 * Removes from `group` each allocation whose shape is unknown or unsupported.
 */
export function typesOf(group: AliasGroup, classes: KnownClasses | undefined): Map<Allocation, ObjectType> {
  const interned = new Map<unknown, ObjectType>();
  const types = new Map<Allocation, ObjectType>();
  for (const [allocation, around] of group.allocations) {
    const layout =
      allocation.type === 'NewExpression' ? classes?.layoutOf(allocation, around, group.around) : undefined;
    const blueprint = layout && classes!.blueprintOf(allocation as t.NewExpression, around);
    const type = layout ? { keys: layout.keys, isArray: false, layout, blueprint } : shapeOf(allocation);
    // `{ '#a': 1 }` would be taken for a private field.
    if (!type || (!layout && type.keys.some((key) => key.startsWith('#')))) group.allocations.delete(allocation);
    else {
      const identity = layout ?? JSON.stringify(type);
      if (!interned.has(identity)) interned.set(identity, type);
      types.set(allocation, interned.get(identity)!);
    }
  }
  return types;
}

/**
 * Whether a use can be rewritten to use only the fields. If it cannot, the object escapes there.
 * `isIntact`: the object's class is known not to have been patched.
 */
export function canReplaceUse(allocation: Allocation, type: ObjectType, use: Use, isIntact: boolean): boolean {
  const { node, key } = use;
  const canRead = (each: string | undefined): boolean =>
    type.layout || each?.startsWith('#') ? type.keys.includes(each!) : knowsKey(type, each);
  switch (use.type) {
    case 'read': {
      const method = LOOKUP.of(node) && type.blueprint?.methodAt(key!);
      return method
        ? LOOKUP.of(node)!.targets.some(
            ({ member, mayBeReplaced }) => member === method && (isIntact || !mayBeReplaced),
          )
        : canRead(key);
    }
    case 'write':
      return type.keys.includes(key!);
    case 'call':
      return !type.layout && entriesOf(allocation).some(([each, value]) => each === key && ignoresThis(value));
    case 'unpack':
      if (node.type === 'ArrayPattern') return type.isArray;
      return (node as t.ObjectPattern).properties.every(
        (each) => each.type === 'ObjectProperty' && canRead(staticKey(each)),
      );
    default:
      return use.type !== 'escape';
  }
}

/** `cases.some(value)` can become `some(value)` if that function makes no use of `this`. */
function ignoresThis(value: t.Expression): boolean {
  const variable = variableRead(unwrap(value));
  const fn = variable && !variable.reassigned ? variable.init : unwrap(value);
  if (!fn || !isPlainFunction(fn)) return false;
  if (fn.type === 'ArrowFunctionExpression') return true;
  const { usesThis, hasEval } = analyseFunction(fn);
  return !usesThis && !hasEval;
}
