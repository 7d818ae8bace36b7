import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { isPasted } from '../ast/annotations';
import { call, detached, globalReference } from '../ast/build';
import { unwrap } from '../ast/nodes';
import { contains } from '../ast/walk';

/**
 * Runs `change` on an enum member. TypeScript emits a reverse mapping unless it can see that the value is a string. If
 * `change` makes that visible, the value is wrapped in a call to hide it again.
 *
 *     Name = nameOf(1)    →    Name = String('one')
 */
export function keepingReverseMapping(member: t.TSEnumMember, change: () => void): void {
  const wasString = member.initializer && isString(member.initializer);
  const wasConstant = member.initializer && constantOf(member.initializer);
  change();
  const value = member.initializer;
  if (!value || wasString) return;
  if (isString(value)) member.initializer = call(globalReference('String'), [value]);
  // tsc writes a constant -0 as 0.
  else if (!wasConstant && Object.is(constantOf(value)?.value, -0))
    member.initializer = call(globalReference('Number'), [value]);
  // A pasted name is hidden as `(0, name)`, or TypeScript would resolve a constant or another enum's member.
  else if (
    contains(value, (node) => isPasted(node) && node.type === 'Identifier') &&
    !/^(Sequence|Call)/.test(value.type)
  )
    member.initializer = detached(value);
}

function isString(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'BinaryExpression') return node.operator === '+' && (isString(node.left) || isString(node.right));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral';
}
