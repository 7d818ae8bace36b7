import type * as t from '@babel/types';
import { Flag, hasFlag } from '../ast/annotations';
import type { DeclarationKind } from '../ast/build';
import { staticKey } from '../ast/names';
import { isPattern, isUsing, plainAssignment, unwrap } from '../ast/nodes';

/** The keys of an object or array literal, in order. */
export interface Shape {
  isArray: boolean;
  keys: string[];
}

export type Pattern = t.ObjectPattern | t.ArrayPattern;

/** `const pattern = value;`, or `pattern = value;` if there is no `kind`. */
export interface Destructuring {
  kind: DeclarationKind | undefined;
  pattern: Pattern;
  value: t.Expression;
}

/** The shape of a literal without spreads, methods or computed keys. For `a ? b : c`, both have to have the same. */
export function shapeOf(expression: t.Node): Shape | undefined {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression') {
    const shape = shapeOf(node.consequent);
    return shape && isSameShape(shape, shapeOf(node.alternate)) ? shape : undefined;
  }
  if (node.type === 'ArrayExpression') {
    return node.elements.every((each) => each && each.type !== 'SpreadElement')
      ? { isArray: true, keys: Object.keys(node.elements) }
      : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const keys = node.properties.map((each) => (each.type === 'ObjectProperty' && staticKey(each)) || '__proto__');
  return keys.includes('__proto__') || new Set(keys).size < keys.length ? undefined : { isArray: false, keys };
}

function isSameShape(a: Shape, b: Shape | undefined): boolean {
  return b?.isArray === a.isArray && a.keys.length === b.keys.length && a.keys.every((key) => b.keys.includes(key));
}

/** Whether a read of `key` has a known result: one of the literal's own values, or `undefined`. */
export function knowsKey({ isArray, keys }: Shape, key: string | undefined): boolean {
  if (key === undefined) return false;
  return keys.includes(key) || (isArray ? key === 'length' || /^\d+$/.test(key) : !(key in Object.prototype));
}

export function destructuringOf(node: t.Statement): Destructuring | undefined {
  const declaration =
    node.type === 'VariableDeclaration' && node.declarations.length === 1 && !isUsing(node) ? node : undefined;
  const pattern = declaration?.declarations[0].id ?? plainAssignment(node)?.left;
  const value = declaration?.declarations[0].init ?? plainAssignment(node)?.right;
  return value && pattern && isPattern(pattern) ? { kind: declaration?.kind, pattern, value } : undefined;
}

/** Whether an expression, or an arm of its `? :`, is a `new` of a class whose constructor is marked. */
export function givesInstance(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type !== 'ConditionalExpression') return hasFlag(node, Flag.Instance);
  return givesInstance(node.consequent) || givesInstance(node.alternate);
}

/** The keys and values of a literal that has a shape. */
export function entriesOf(node: t.Expression): [string, t.Expression][] {
  if (node.type === 'ArrayExpression') return Object.entries(node.elements as t.Expression[]);
  return ((node as t.ObjectExpression).properties as t.ObjectProperty[]).map((each) => [
    staticKey(each)!,
    each.value as t.Expression,
  ]);
}
