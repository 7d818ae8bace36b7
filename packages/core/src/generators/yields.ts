// Normalises the yields of an inlined generator, so that each is a statement that a loop's body can replace.
import type * as t from '@babel/types';
import { annotation, Flag, pasted, setFlags } from '../ast/annotations';
import {
  block,
  breakFrom,
  declaration,
  declarator,
  declare,
  ifElse,
  inlinedBody,
  literal,
  reference,
  returns,
  statement,
} from '../ast/build';
import { isFunction, isLoop } from '../ast/nodes';
import { mapLists, walkStatements } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { containsOwn, mapChildren, walk } from '../ast/walk';
import { leavesRoom } from '../place/room';
import type { Frame } from './frame';
import { delegate } from './runtime-helpers';

/** Hoists the inlined bodies out of the expressions of some statements. */
export type Place = (statements: t.Statement[]) => t.Statement[];

/**
 * On a yield in an argument, as in `for (const n of range(yield)) …`. Inlining moves that yield into the body of
 * `range`, but it still suspends the caller. Lists the inlined generators that must not treat it as their own.
 */
const NOT_OWNED_BY = annotation<Frame[]>('notOwnedBy');

export function markCallersYields(call: t.Node, frame: Frame): void {
  walk(call, (node) => {
    if (node.type === 'YieldExpression') NOT_OWNED_BY.set(node, [...(NOT_OWNED_BY.of(node) ?? []), frame]);
    if ('key' in node && isFunction(node)) markCallersYields(node.key, frame);
    // The yields of a `function*` argument stay unmarked: they become the generator's own if it delegates to that.
    return !isFunction(node);
  });
}

function isOwnYield(node: t.Node, frame: Frame): node is t.YieldExpression {
  return node.type === 'YieldExpression' && !NOT_OWNED_BY.of(node)?.includes(frame);
}

export function containsYield(root: t.Node): boolean {
  return containsOwn(root, ({ type }) => type === 'YieldExpression');
}

export function isAsyncGenerator(node: t.Node): boolean {
  return isFunction(node) && !!node.generator && !!node.async;
}

/** Matches the statement `yield value;`, if that yield is the inlined generator's. */
export function yieldStatement(node: t.Node, frame: Frame): t.YieldExpression | undefined {
  return node.type === 'ExpressionStatement' && isOwnYield(node.expression, frame) ? node.expression : undefined;
}

export function yieldOf(argument: t.Expression, delegates = false): t.YieldExpression {
  return setFlags({ type: 'YieldExpression', argument, delegate: delegates }, Flag.Pasted | Flag.Decided);
}

/** `for (const value of iterable) yield value;` */
export function yieldEach(iterable: t.Expression): t.ForOfStatement {
  const value = createTemporary('value');
  const [left, body] = [declaration('const', [declarator(value)]), block([statement(yieldOf(reference(value)))])];
  return pasted({ type: 'ForOfStatement', left, right: iterable, body, await: false });
}

/**
 * Makes each `yield` a statement, and each `yield*` a loop. Undefined if one is where no statement can be hoisted.
 *
 *     use(yield a);    →    yield a; use(undefined);
 */
export function yieldsAsStatements(list: t.Statement[], frame: Frame, place: Place): t.Statement[] | undefined {
  let hasRoom = true;
  let lowered = 0;
  const lowerYields = (node: t.Node, room: boolean): t.Node => {
    mapChildren(node, (child, key) => {
      const isStatement = /(Statement|Declaration)$/.test(child.type) && key !== 'init' && key !== 'left';
      return isStatement ? child : lowerYields(child, room && leavesRoom(node, key));
    });
    if (!isOwnYield(node, frame)) return node;
    hasRoom &&= room;
    lowered++;
    return hasRoom ? inlinedBody(lowerYield(node, frame, place)) : node;
  };
  // Nothing may come between a label and its loop.
  const labelledLoops = new Set<t.Node>();
  walkStatements(list, (node) => {
    if (node.type === 'LabeledStatement' && isLoop(node.body)) labelledLoops.add(node.body);
  });
  const rewrite = (node: t.Statement): t.Statement[] => {
    const before = lowered;
    lowerYields(node, !labelledLoops.has(node));
    return hasRoom && lowered > before ? place([node]) : [node];
  };
  const result = mapLists(list, (statements) => statements.flatMap(rewrite));
  return hasRoom ? result : undefined;
}

/** The inlined body that replaces one `yield` or `yield*` expression. A `for…of` sends no value back in. */
function lowerYield({ argument, delegate: delegates }: t.YieldExpression, frame: Frame, place: Place): t.Statement[] {
  const value = createTemporary('value');
  const given = argument ?? literal(undefined);
  const givesUndefined = returns(literal(undefined));
  // The `yield` is wrapped in a block so that `place/` keeps it a statement, and out of a comma expression.
  if (!delegates)
    return [...place([declare(value, given)]), block([statement(yieldOf(reference(value)))]), givesUndefined];
  if (given.type === 'ArrayExpression') return [...place([yieldEach(given)]), givesUndefined];
  const suspension = ifElse(frame.field('isSuspended'), [breakFrom(frame.done)]);
  frame.suspensions.add(suspension);
  const loop = yieldEach(frame.wrap(delegate, given));
  return [...place([loop]), suspension, declare(value, frame.field('result')), returns(reference(value))];
}
