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
import { mapChildren, walk } from '../ast/walk';
import { leavesRoom } from '../place/room';
import type { Frame } from './frame';
import { delegate } from './protocol';

export type Place = (statements: t.Statement[]) => t.Statement[];

/** The fusions to which a yield is foreign, as it stands in an argument. */
const FOREIGN_TO = annotation<Frame[]>('foreignTo');

export function disownYields(call: t.Node, frame: Frame): void {
  walk(call, (node) => {
    if (node.type === 'YieldExpression') FOREIGN_TO.set(node, [...(FOREIGN_TO.of(node) ?? []), frame]);
    // Those of a `function*` become the generator's own, if that delegates to it.
    if ('key' in node && isFunction(node)) disownYields(node.key, frame);
    return !isFunction(node);
  });
}

function isOwnYield(node: t.Node, frame: Frame): node is t.YieldExpression {
  return node.type === 'YieldExpression' && !FOREIGN_TO.of(node)?.includes(frame);
}

/** The `yield` that is all of a statement. */
export function yieldIn(node: t.Node, frame: Frame): t.YieldExpression | undefined {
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
 * Makes each `yield` a statement, and each `yield*` a loop. Gives nothing if one has no room for that.
 *
 *     use(yield a);    →    yield a; use(undefined);
 */
export function yieldsAsStatements(list: t.Statement[], frame: Frame, place: Place): t.Statement[] | undefined {
  let fits = true;
  let lifted = 0;
  const lift = (node: t.Node, room: boolean): t.Node => {
    mapChildren(node, (child, key) => {
      const isStatement = /(Statement|Declaration)$/.test(child.type) && key !== 'init' && key !== 'left';
      return isStatement ? child : lift(child, room && leavesRoom(node, key));
    });
    if (!isOwnYield(node, frame)) return node;
    fits &&= room;
    lifted++;
    return fits ? inlinedBody(spelledOut(node, frame, place)) : node;
  };
  // Nothing may come between a label and its loop.
  const labelledLoops = new Set<t.Node>();
  walkStatements(list, (node) => {
    if (node.type === 'LabeledStatement' && isLoop(node.body)) labelledLoops.add(node.body);
  });
  const rewrite = (node: t.Statement): t.Statement[] => {
    const before = lifted;
    lift(node, !labelledLoops.has(node));
    return fits && lifted > before ? place([node]) : [node];
  };
  const result = mapLists(list, (statements) => statements.flatMap(rewrite));
  return fits ? result : undefined;
}

function spelledOut({ argument, delegate: delegates }: t.YieldExpression, frame: Frame, place: Place): t.Statement[] {
  const value = createTemporary('value');
  const given = argument ?? literal(undefined);
  const nothing = returns(literal(undefined));
  // In a block, it cannot be made part of an expression again.
  if (!delegates) return [...place([declare(value, given)]), block([statement(yieldOf(reference(value)))]), nothing];
  if (given.type === 'ArrayExpression') return [...place([yieldEach(given)]), nothing];
  const suspension = ifElse(frame.field('isSuspended'), [breakFrom(frame.done)]);
  frame.suspensions.add(suspension);
  const loop = yieldEach(frame.through(delegate, given));
  return [...place([loop]), suspension, declare(value, frame.field('result')), returns(reference(value))];
}
