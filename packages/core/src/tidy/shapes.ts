import type * as t from '@babel/types';
import { Flag, hasFlag } from '../ast/annotations';
import type { DeclarationKind } from '../ast/build';
import { staticKey } from '../ast/names';
import { isPattern, isUsing, plainAssignment, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';

/** The keys of an object or array literal, in order. */
export interface Shape {
  isArray: boolean;
  keys: string[];
}

export interface Destructuring {
  kind: DeclarationKind | undefined;
  pattern: t.ObjectPattern | t.ArrayPattern;
  source: Variable;
}

/** The shape that all outcomes of an expression have, if each is a plain literal. */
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

export function isSameShape(a: Shape, b: Shape | undefined): boolean {
  return b?.isArray === a.isArray && a.keys.length === b.keys.length && a.keys.every((key) => b.keys.includes(key));
}

/** Whether the literal answers a read of `key` itself, or surely gives `undefined`. */
export function answers({ isArray, keys }: Shape, key: string | undefined): boolean {
  if (key === undefined) return false;
  return keys.includes(key) || (isArray ? key === 'length' || /^\d+$/.test(key) : !(key in Object.prototype));
}

export function fits(shape: Shape, pattern: Destructuring['pattern']): boolean {
  if (pattern.type === 'ArrayPattern') return shape.isArray;
  return pattern.properties.every((each) => each.type === 'ObjectProperty' && answers(shape, staticKey(each)));
}

/** The declarator or assignment of a statement that only destructures. */
export function unpackingOf(node: t.Statement): (Omit<Destructuring, 'source'> & { value: t.Expression }) | undefined {
  const declaration =
    node.type === 'VariableDeclaration' && node.declarations.length === 1 && !isUsing(node) ? node : undefined;
  const pattern = declaration?.declarations[0].id ?? plainAssignment(node)?.left;
  const value = declaration?.declarations[0].init ?? plainAssignment(node)?.right;
  return value && pattern && isPattern(pattern) ? { kind: declaration?.kind, pattern, value } : undefined;
}

export function destructuringOf(node: t.Statement): Destructuring | undefined {
  const unpacking = unpackingOf(node);
  const source = unpacking && variableRead(unpacking.value);
  return source && { ...unpacking, source };
}

/** Whether some outcome of an expression is a new instance whose constructor is marked. */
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
