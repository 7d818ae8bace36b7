import type * as t from '@babel/types';
import { isPasted, variableOf } from '../ast/annotations';
import { array, bind, declare, literal, reference, withDefault, type DeclarationKind } from '../ast/build';
import { replacing } from '../ast/comments';
import { isIdentifierName, staticKey } from '../ast/names';
import { soleDeclarator, unwrap, variableRead } from '../ast/nodes';
import { adoptName, createTemporary } from '../ast/variable';
import type { Region } from './region';
import { destructuringOf, entriesOf, knowsKey, shapeOf, type Destructuring, type Pattern, type Shape } from './shapes';

/**
 * Matches a pattern against the literal that it destructures.
 *
 *     const [q, r] = [a / b, a % b];    →    const q = a / b; const r = a % b;
 */
export function unpackLiterals(region: Region): boolean {
  if (!region.hasPattern || !region.hasLiteral) return false;
  return region.rewriteLists((list) => {
    const result: t.Statement[] = [];
    let changed = false;
    for (const node of list) {
      const destructuring = region.sealed.has(node) ? undefined : destructuringOf(node);
      const saved = destructuring && savedValue(destructuring.value, result.at(-1), region);
      const parts = destructuring && unpackLiteral(destructuring, saved ?? destructuring.value);
      if (parts) replacing(node, parts);
      if (parts && saved) replacing(result.pop()!, parts);
      result.push(...(parts ?? [node]));
      changed ||= !!parts;
    }
    return changed ? result : undefined;
  });
}

/** The literal in `const source = [a, b]; const [q, r] = source;`, the form that an inlined call's result has. */
function savedValue(value: t.Expression, previous: t.Statement | undefined, region: Region): t.Expression | undefined {
  const [variable, declarator] = [variableRead(value), soleDeclarator(previous)];
  const usage = region.ownedUsage(variable);
  const isUsedOnce = usage && usage.declarator === declarator && usage.reads === 1 && usage.writes === 0;
  return (isUsedOnce && declarator!.init) || undefined;
}

function unpackLiteral({ kind, pattern }: Destructuring, expression: t.Expression): t.Statement[] | undefined {
  const value = unwrap(expression);
  const shape = isPasted(value) && value.type !== 'ConditionalExpression' && shapeOf(value);
  if (!shape || !matches(pattern, shape)) return undefined;
  const items = new Map(shape.keys.map((key) => [key, createTemporary(isIdentifierName(key) ? key : 'item')]));
  const valueAt = (key: string): t.Expression => {
    const item = items.get(key);
    return item ? reference(item) : literal(shape.isArray && key === 'length' ? items.size : undefined);
  };
  const values = entriesOf(value).map(([key, each]) => declare(items.get(key)!, each));
  return [...values, ...unpack(kind, pattern, shape, valueAt)];
}

function matches(pattern: Pattern, shape: Shape): boolean {
  if (pattern.type === 'ArrayPattern') return shape.isArray;
  return pattern.properties.every((each) => each.type === 'ObjectProperty' && knowsKey(shape, staticKey(each)));
}

/** One declaration for each element of a pattern, or one assignment if there is no `kind`. */
export function unpack(
  kind: DeclarationKind | undefined,
  pattern: Pattern,
  { keys }: Shape,
  valueAt: (key: string) => t.Expression,
): t.Statement[] {
  const bindElement = (target: t.Node, value: t.Expression): t.Statement[] => {
    const [field, variable] = [variableRead(value), kind && kind !== 'var' && variableOf(target)];
    if (field && variable) adoptName(field, variable);
    if (target.type !== 'AssignmentPattern') return [bind(kind, target, value)];
    const given = createTemporary(target.left.type === 'Identifier' ? target.left.name : 'value');
    return [declare(given, value), bind(kind, target.left, withDefault(given, target.right))];
  };
  if (pattern.type === 'ObjectPattern')
    return (pattern.properties as t.ObjectProperty[]).flatMap((each) =>
      bindElement(each.value, valueAt(staticKey(each)!)),
    );
  return pattern.elements.flatMap((element, index) => {
    if (element?.type === 'RestElement') return bindElement(element.argument, array(keys.slice(index).map(valueAt)));
    return element ? bindElement(element, valueAt(String(index))) : [];
  });
}
