import type * as t from '@babel/types';
import { isDroppable } from '../analyse/effects';
import { isPasted } from '../ast/annotations';
import { ifElse, statement } from '../ast/build';
import { operandsOf } from '../ast/operands';
import { actsAsReference, readSlot } from '../ast/walk';
import { negate } from './logic';

/**
 * The statements that keep the side effects of an expression whose value is unused.
 *
 *     ok ? [log(1), 2] : undefined    →    if (ok) log(1);
 */
export function discard(node: t.Expression): t.Statement[] {
  if (isDroppable(node)) return [];
  return (isPasted(node) && discardParts(node)) || [statement(node)];
}

function discardParts(node: t.Expression): t.Statement[] | undefined {
  switch (node.type) {
    case 'ConditionalExpression':
      return branch(node.test, discard(node.consequent), discard(node.alternate));
    case 'LogicalExpression':
      if (node.operator === '??') return isDroppable(node.right) ? discard(node.left) : undefined;
      return node.operator === '&&'
        ? branch(node.left, discard(node.right), [])
        : branch(node.left, [], discard(node.right));
    case 'UnaryExpression':
      return ['!', 'void', 'typeof'].includes(node.operator) && !actsAsReference(node, 'argument', node.argument)
        ? discard(node.argument)
        : undefined;
    case 'BinaryExpression':
      return node.operator === '===' || node.operator === '!==' ? discardOperands(node) : undefined;
    case 'SequenceExpression':
    case 'ArrayExpression':
    case 'ObjectExpression':
      return discardOperands(node);
    default:
      return undefined;
  }
}

function discardOperands(node: t.Expression): t.Statement[] | undefined {
  const operands = operandsOf(node)!;
  return operands.some(({ conversion }) => conversion)
    ? undefined
    : operands.flatMap((operand) => discard(readSlot(operand)));
}

/** An `if` without empty branches. */
export function branch(test: t.Expression, consequent: t.Statement[], alternate: t.Statement[]): t.Statement[] {
  if (consequent.length > 0) return [ifElse(test, consequent, alternate)];
  return alternate.length > 0 ? [ifElse(negate(test), alternate)] : discard(test);
}
