import type * as t from '@babel/types';
import { pasted } from '../ast/annotations';
import { detached, inlinedBody, literal } from '../ast/build';
import { inheritComments, isPureAnnotation } from '../ast/comments';
import { isChainLink } from '../ast/nodes';
import { someStatement } from '../ast/statements';
import { contains } from '../ast/walk';
import { canBeExpression, toExpression } from '../place/sequence';
import type { Invocation } from './expand';

/** What takes a call's place: an expression if the body is one, else statements that wait to be placed. */
export function resultOf(statements: t.Statement[], room: boolean): t.Expression | undefined {
  const [first] = statements;
  if (statements.length === 1 && first.type === 'ReturnStatement')
    return inheritComments(pasted(first.argument ?? literal(undefined)), first);
  if (room) return inlinedBody(statements);
  const fits = canBeExpression(statements) && !someStatement(statements, ({ type }) => type === 'VariableDeclaration');
  return fits ? pasted(toExpression(statements, [])) : undefined;
}

/** Prepares `result` to replace `site`, and gives it the site's comments and source location. */
export function standingFor(site: t.Node, result: t.Expression, { args, receiver }: Invocation): t.Expression {
  // A `@__PURE__` on the call is about the body and not the arguments, so only a call that the body makes inherits it.
  const isArgument = (node: t.Node): boolean => node === receiver || args.includes(node as t.Expression);
  const isOwnCall =
    (result.type === 'CallExpression' || result.type === 'NewExpression') &&
    !isArgument(result) &&
    !contains(result.callee, isArgument);
  const annotation = isOwnCall ? site.leadingComments?.find(isPureAnnotation) : undefined;
  inheritComments(result, site).loc ??= site.loc;
  if (annotation && !result.leadingComments?.some(isPureAnnotation)) result.leadingComments!.push(annotation);
  // In `f?.(a).b`, an optional chain that `f` returns is wrapped as `(0, x?.y)`, so that it cannot short-circuit `.b`.
  return isChainLink(site) && isChainLink(result) ? detached(result) : result;
}
