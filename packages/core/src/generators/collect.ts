// A generator that is consumed all at once is collected by a `for…of`, which can then be fused with it.
//
//     [...range(n)]    →    const items = []; for (const item of range(n)) items.push(item);
import type * as t from '@babel/types';
import { builtInRead, isBuiltInMember } from '../analyse/built-ins';
import { annotation } from '../ast/annotations';
import { inheritComments } from '../ast/comments';
import { nameOf } from '../ast/names';
import { isWrapper, unwrap } from '../ast/nodes';

/** On the newly allocated array of a generator's values. */
export const COLLECTED = annotation<true>('collected');

export const COLLECT = `function (iterable) {
  const items = [];
  for (const item of iterable) items.push(item);
  return items;
}`;

/** Whether the parent of a call consumes a whole iterable at once: a spread, `Array.from` or `new Set`. */
export function isDrained(node: t.Node, ancestors: readonly t.Node[] = []): boolean {
  const [above, parent] = ancestors.filter((each) => !isWrapper(each)).slice(-2);
  if (parent?.type === 'SpreadElement') return above.type !== 'ObjectExpression';
  return !!parent && (isArrayFrom(parent) || isNewSet(parent)) && unwrap(parent.arguments[0]) === node;
}

function isArrayFrom(node: t.Node): node is t.CallExpression {
  if (node.type !== 'CallExpression' || node.arguments.length !== 1) return false;
  return isBuiltInMember(node.callee) && nameOf(node.callee) === 'Array.from';
}

function isNewSet(node: t.Node): node is t.NewExpression {
  return node.type === 'NewExpression' && node.arguments.length === 1 && builtInRead(node.callee) === 'Set';
}

/** `[...items]` → `items`, for a collected array. It has no other reference, so it needs no copy. */
export function withoutCopy(node: t.Node): t.Node {
  const [only, more] = node.type === 'ArrayExpression' ? node.elements : [];
  const isSole = only?.type === 'SpreadElement' && more === undefined;
  const source = isSole ? only.argument : node.type === 'CallExpression' && node.arguments[0];
  return source && COLLECTED.of(source) && (isSole || isArrayFrom(node)) ? inheritComments(source, node) : node;
}
