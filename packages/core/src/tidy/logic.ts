import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { isDroppable } from '../analyse/effects';
import { typeOf } from '../analyse/value-types';
import { isPasted } from '../ast/annotations';
import { literal, logical, unary } from '../ast/build';

const OPPOSITES: Partial<Record<string, t.BinaryExpression['operator']>> = {
  '===': '!==',
  '!==': '===',
  '==': '!=',
  '!=': '==',
};

/** Whether an expression without side effects is surely truthy or surely falsy. */
export function truthOf(node: t.Node): boolean | undefined {
  const constant = constantOf(node);
  if (constant) return Boolean(constant.value);
  const type = typeOf(node);
  return (type === 'object' || type === 'function') && isDroppable(node) ? true : undefined;
}

/** The opposite of a test. `a < b` keeps its `!`, because of NaN. */
export function negate(test: t.Expression): t.Expression {
  if (test.type === 'UnaryExpression' && test.operator === '!') return test.argument;
  if (test.type === 'BooleanLiteral') return literal(!test.value);
  if (test.type === 'LogicalExpression' && test.operator !== '??' && isPasted(test)) {
    const [left, right] = [negate(test.left), negate(test.right)];
    if (left.type !== 'UnaryExpression' && right.type !== 'UnaryExpression')
      return logical(test.operator === '&&' ? '||' : '&&', left, right);
  }
  const opposite = test.type === 'BinaryExpression' && OPPOSITES[test.operator];
  return opposite ? { ...(test as t.BinaryExpression), operator: opposite } : unary('!', test);
}

/**
 * Simplifies a pasted expression that is only used as a condition.
 *
 *     a ? false : b    →    !a && b
 */
export function asTest(node: t.Expression): t.Expression {
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const [left, right] = [asTest(node.left), asTest(node.right)];
    if (isPasted(right) && truthOf(right) === (node.operator === '&&')) return left;
    return left === node.left && right === node.right ? node : { ...node, left, right };
  }
  if (!isPasted(node)) return node;
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    return node.argument.type === 'UnaryExpression' && node.argument.operator === '!'
      ? asTest(node.argument.argument)
      : node;
  }
  if (node.type !== 'ConditionalExpression') return node;
  const { test, consequent, alternate } = node;
  const [whenTrue, whenFalse] = [truthOf(consequent), truthOf(alternate)];
  if (whenTrue !== undefined)
    return asTest(whenTrue ? logical('||', test, alternate) : logical('&&', negate(test), alternate));
  if (whenFalse !== undefined)
    return asTest(whenFalse ? logical('||', negate(test), consequent) : logical('&&', test, consequent));
  return node;
}
