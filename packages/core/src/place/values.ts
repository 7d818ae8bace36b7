import type * as t from '@babel/types';
import { breakFrom, isNullish, labelled, reference, statement } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { isChainLink, isInlinedBody, unwrap } from '../ast/nodes';
import { returnsOnlyAtEnd, returnsThroughCleanup } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { branch } from '../tidy/discard';
import { lowerOptionalChain, hasBodyInChain } from './calls';
import { deliver, deliverToBranches, emit } from './deliver';
import { save } from './operands';
import type { Destination, Placement } from './placement';
import { tryAsExpressions } from './sequence';

/** The statements that compute an expression and hand it to its destination, with no temporary where none is needed. */
export function placeValue(expression: t.Expression, destination: Destination, placement: Placement): t.Statement[] {
  const node = unwrap(expression);
  const to = (value: t.Expression): t.Statement[] => placeValue(value, destination, placement);
  const out: t.Statement[] = [];
  if (isInlinedBody(node)) {
    // In `x = f()`, a `finally` in `f` runs before the assignment, and must still see the old `x`.
    const isSeenEarly =
      destination.kind === 'assign' && !destination.variable.isResult && returnsThroughCleanup(node.body.body);
    inheritComments(node.body.body[0], node);
    if (!isSeenEarly) return deliver(node.body.body, destination);
  } else if (
    node.type === 'ConditionalExpression' &&
    (placement.hasBody(node.consequent) || placement.hasBody(node.alternate))
  ) {
    return placeBranch(node.test, to(node.consequent), to(node.alternate), placement);
  } else if (node.type === 'LogicalExpression' && placement.hasBody(node.right)) {
    const { operator, left, right } = node;
    if (destination.kind === 'discard' && operator !== '??') {
      return operator === '&&'
        ? placeBranch(left, to(right), [], placement)
        : placeBranch(left, [], to(right), placement);
    }
    const first = save(placement.expression(left, out), out);
    const [kept, replaced] = [emit(reference(first), destination), to(right)];
    if (operator === '||') return [...out, ...branch(reference(first), kept, replaced)];
    return [...out, ...branch(operator === '&&' ? reference(first) : isNullish(first), replaced, kept)];
  } else if (destination.kind === 'discard' && node.type === 'SequenceExpression' && placement.hasBody(node)) {
    return node.expressions.flatMap((part) => placement.statement(statement(part)));
  } else if (destination.kind === 'discard' && isChainLink(node) && hasBodyInChain(node, placement)) {
    if (tryAsExpressions(node, out, placement)) return [...out, ...emit(node, destination)];
    const lowered = lowerOptionalChain(node, out, placement);
    return [...out, ...to(lowered)];
  }
  const rest = placement.expression(expression, out);
  return [...out, ...emit(rest, destination)];
}

/** An `if` whose test may have inlined bodies. Its branches are already placed. */
export function placeBranch(
  expression: t.Expression,
  consequent: t.Statement[],
  alternate: t.Statement[],
  placement: Placement,
): t.Statement[] {
  const test = unwrap(expression);
  const out: t.Statement[] = [];
  if (!placement.hasBody(test)) return branch(expression, consequent, alternate);
  if (test.type === 'UnaryExpression' && test.operator === '!')
    return placeBranch(test.argument, alternate, consequent, placement);
  if (isInlinedBody(test) && !returnsOnlyAtEnd(test.body.body))
    return deliverToBranches(test.body.body, consequent, alternate);
  if (test.type === 'LogicalExpression' && test.operator !== '??' && placement.hasBody(test.right)) {
    // `a || b` is `!(!a && !b)`.
    const isAnd = test.operator === '&&';
    const [both, otherwise] = isAnd ? [consequent, alternate] : [alternate, consequent];
    if (otherwise.length === 0 || !tryAsExpressions(test, out, placement)) {
      const when = (part: t.Expression, then: t.Statement[]): t.Statement[] =>
        isAnd ? placeBranch(part, then, [], placement) : placeBranch(part, [], then, placement);
      if (otherwise.length === 0) return when(test.left, when(test.right, both));
      const done = createTemporary('done', 'label');
      return [labelled(done, [...when(test.left, when(test.right, [...both, breakFrom(done)])), ...otherwise])];
    }
  }
  const rest = placement.expression(test, out);
  return [...out, ...branch(rest, consequent, alternate)];
}
