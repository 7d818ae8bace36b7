import type * as t from '@babel/types';
import { isUndefined } from '../analyse/constants';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { assign, conditional, declare, literal, logical, sequence } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { declaredBy, isInlinedBody, isUsing, type InlinedBody } from '../ast/nodes';
import { statementsOf, walkStatements } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { contains, eachChild, mentions } from '../ast/walk';
import type { Placement } from './placement';

/** Beyond this many statements, a comma expression is harder to read than the statements that it avoids. */
const MAX_STATEMENTS = 6;

/** Whether a body is only expressions, declarations and branches, with its returns at the ends. */
export function canBeExpression(body: t.Statement[], atEnd = true): boolean {
  if (atEnd && body.length === 0) return false;
  return body.every((node, index) => {
    const isLast = atEnd && index === body.length - 1;
    if (node.type === 'IfStatement')
      return (
        canBeExpression(statementsOf(node.consequent), isLast) && canBeExpression(statementsOf(node.alternate), isLast)
      );
    if (isLast) return node.type === 'ReturnStatement';
    // The variables become `let`s before the statement. None may be captured, or all evaluations would share it.
    if (node.type === 'VariableDeclaration')
      return (
        !isUsing(node) &&
        declaredBy(node).every(
          ({ captured, readEarly, kind, reassigned }) => !captured && !readEarly && !(kind === 'const' && reassigned),
        )
      );
    return node.type === 'ExpressionStatement';
  });
}

/**
 * A body as one expression. The variables that it needs are added to `variables`.
 *
 *     const v = next(); return v * v;    →    (v = next(), v * v)
 */
export function toExpression(body: t.Statement[], variables: Variable[]): t.Expression {
  const parts = body.flatMap((node): t.Expression[] => {
    if (node.type === 'VariableDeclaration') {
      variables.push(...declaredBy(node).map((variable) => Object.assign(variable, { kind: 'let' })));
      return node.declarations.map(({ id, init }) => inheritComments(assign(id, init ?? literal(undefined)), node));
    }
    return [inheritComments(expressionOf(node, variables), node)];
  });
  const live = parts.filter((part, index) => !isDeadReset(part, parts.slice(index + 1), variables));
  return live.length === 1 ? live[0] : sequence(live.length > 0 ? live : [literal(undefined)]);
}

/** Whether `part` is the `v = undefined` of a `let v`, and the next mention of `v` overwrites it. */
function isDeadReset(part: t.Expression, later: t.Expression[], variables: Variable[]): boolean {
  const reset = storeAt(part);
  if (!reset || !variables.includes(reset.variable) || !isUndefined(reset.value)) return false;
  const next = storeAt(later.find((each) => mentions(each, reset.variable)));
  return next?.variable === reset.variable && !mentions(next.value, reset.variable);
}

function storeAt(node: t.Expression | undefined): { variable: Variable; value: t.Expression } | undefined {
  if (node?.type !== 'AssignmentExpression' || node.operator !== '=' || hasFlag(node.left, Flag.Dynamic))
    return undefined;
  const variable = variableOf(node.left);
  return variable && { variable, value: node.right };
}

function expressionOf(node: t.Statement, variables: Variable[]): t.Expression {
  if (node.type === 'ExpressionStatement') return node.expression;
  if (node.type !== 'IfStatement') return (node as t.ReturnStatement).argument ?? literal(undefined);
  const consequent = toExpression(statementsOf(node.consequent), variables);
  if (!node.alternate) return logical('&&', node.test, consequent);
  const alternate = toExpression(statementsOf(node.alternate), variables);
  // `a ? (v = b) : (v = c)` → `v = a ? b : c`
  const [first, second] = [consequent, alternate].map(storeAt);
  return first && first.variable === second?.variable && variables.includes(first.variable)
    ? { ...(consequent as t.AssignmentExpression), right: conditional(node.test, first.value, second.value) }
    : conditional(node.test, consequent, alternate);
}

/**
 * Turns all inlined bodies under `parent` into comma expressions, if all are short enough. Returns whether it did.
 * `isPreferred`: hoisting them would make slower code, so their length does not matter.
 */
export function tryAsExpressions(
  parent: t.Node,
  out: t.Statement[],
  placement: Placement,
  isPreferred = false,
): boolean {
  const bodies: InlinedBody[] = [];
  const collect = (node: t.Node): void => {
    if (isInlinedBody(node)) bodies.push(node);
    else if (placement.hasBody(node)) eachChild(node, collect);
  };
  eachChild(parent, collect);
  if (!bodies.every(({ body }) => (isPreferred || isShort(body.body)) && canBeExpression(body.body))) return false;
  // Scalar replacement of an instance only works on statements.
  if (!isPreferred && bodies.some((body) => contains(body, (node) => hasFlag(node, Flag.Instance)))) return false;

  const variables: Variable[] = [];
  placement.replaceBodies(parent, (node) => inheritComments(toExpression(node.body.body, variables), node));
  out.push(...variables.map((variable) => declare(variable)));
  return true;
}

function isShort(body: t.Statement[]): boolean {
  let count = 0;
  walkStatements(body, () => count++);
  return count <= MAX_STATEMENTS;
}
