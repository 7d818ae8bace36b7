import type * as t from '@babel/types';
import { isPasted } from '../ast/annotations';
import { array, detached, literal, member } from '../ast/build';
import { isPureAnnotation } from '../ast/comments';
import { isChainLink, isPattern, unwrap } from '../ast/nodes';
import { fieldsOf } from '../ast/walk';
import { hideSpecifier } from '../compilers/specifiers';

/** Rewrites a node that is right as a tree, but whose printed text a parser or a later tool would misread. */
export function guardAgainstMisreading(node: t.Node): void {
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
      return keepFromBecomingDirective(node.body[0]);
    case 'UpdateExpression':
      return dropCastInUpdate(node);
    case 'SequenceExpression':
      return keepValueOfDestructuring(node.expressions, node.expressions.length - 1);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      keepAnnotationToItsCall(node, 'object');
      return parenthesiseElement(node, 'object');
    case 'TaggedTemplateExpression':
      keepAnnotationToItsCall(node, 'tag');
      return parenthesiseElement(node, 'tag');
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      if (node.type !== 'NewExpression') keepAnnotationToItsCall(node, 'callee');
      keepValueOfDestructuring(node.arguments, 1);
      parenthesiseElement(node, 'callee');
      return hideSpecifier(node);
    case 'ImportExpression':
      return hideSpecifier(node);
  }
}

/** `(a as any)++` → `a++`, since Babel would print the cast without its parentheses. */
export function dropCastInUpdate(node: t.Node): void {
  if (node.type === 'UpdateExpression' && /^TS(As|Satisfies|TypeAssertion)/.test(node.argument.type))
    node.argument = unwrap(node.argument) as t.Expression;
}

/** `'use strict';` → `(0, 'use strict');` if the statement has become the first, where it would be a directive. */
function keepFromBecomingDirective(first: t.Statement | undefined): void {
  if (first?.type === 'ExpressionStatement' && first.expression.type === 'StringLiteral')
    first.expression = detached(first.expression);
}

/** Parenthesises a `#__PURE__` call at the start of `make().start()`, or the annotation would apply to `start()`. */
function keepAnnotationToItsCall(node: t.Node, key: string): void {
  const head = fieldsOf(node)[key] as t.Expression | undefined;
  if (!head?.leadingComments?.some(isPureAnnotation) || !(isPasted(head) || isPasted(node))) return;
  // In an optional chain, parentheses would end the short circuit, so the annotation is removed instead.
  if (isChainLink(head) && isChainLink(node))
    head.leadingComments = head.leadingComments.filter((comment) => !isPureAnnotation(comment));
  else
    fieldsOf(node)[key] = {
      type: 'ParenthesizedExpression',
      expression: { ...head, extra: { ...head.extra, parenthesized: false } },
    };
}

/** `<a />.props` → `(<a />).props`, since TypeScript does not parse the first. */
function parenthesiseElement(node: t.Node, key: string): void {
  const head = fieldsOf(node)[key] as t.Expression | undefined;
  if (head?.type.startsWith('JSX') && isPasted(head))
    fieldsOf(node)[key] = { type: 'ParenthesizedExpression', expression: { ...head, extra: undefined } };
}

/**
 * Wraps a destructuring assignment as `[[a] = b][0]`. Node 20 takes `f([0], [a] = b)` for a syntax error, and
 * preset-env loses the value of `(0, [a] = b)`.
 */
function keepValueOfDestructuring(parts: t.Node[], from: number): void {
  for (let index = from; index < parts.length; index++) {
    const part = parts[index];
    if (part.type === 'AssignmentExpression' && isPattern(part.left) && isPasted(part))
      parts[index] = member(array([part]), literal(0));
  }
}
