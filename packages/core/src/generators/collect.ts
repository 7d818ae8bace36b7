// A generator that is consumed all at once is collected by a `for…of`, which can then be fused with it.
//
//     [...range(n)]    →    const items = []; for (const item of range(n)) items.push(item);
import type * as t from '@babel/types';
import { builtInRead, isBuiltInMember } from '../analyse/built-ins';
import { annotation, Flag, setFlags } from '../ast/annotations';
import { clone } from '../ast/clone';
import { inheritComments } from '../ast/comments';
import { nameOf } from '../ast/names';
import { isWrapper, unwrap } from '../ast/nodes';

/** On the newly allocated array of a generator's values. */
export const COLLECTED = annotation<true>('collected');

/**
 * On a call that is being collected for an `Array.from` or a `new Set`. Behind a guard it may give no generator, and
 * those take more than a `for…of` does: `{ length: 2 }`, or `null`.
 */
export const DRAINED_BY = annotation<t.CallExpression | t.NewExpression>('drainedBy');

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

/** The call to collect in place of a drained one. It is a copy if the call has to stay unless it is fused. */
export function toCollect(call: t.Expression, ancestors: readonly t.Node[] = []): t.Expression {
  const parent = ancestors.findLast((each) => !isWrapper(each))!;
  return isArrayFrom(parent) || isNewSet(parent) ? DRAINED_BY.set(clone(call), parent) : call;
}

/** What a `for…of` has to iterate over, if `call` falls back on `value`. */
export function asIterable(call: t.Node, value: t.Expression): t.Expression {
  const drain = DRAINED_BY.of(call);
  if (!drain) return value;
  const again = { type: drain.type, callee: clone(drain.callee), arguments: [DRAINED_BY.set(value, undefined)] };
  return setFlags(again as typeof drain, Flag.Pasted | Flag.Decided);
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
