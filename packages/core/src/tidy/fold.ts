import type * as t from '@babel/types';
import { constantOf, isLiteral, isUndefined, shortCircuits, type Constant } from '../analyse/constants';
import { isDroppable } from '../analyse/effects';
import { typeOf } from '../analyse/value-types';
import { Flag, hasFlag, isPasted, pasted, variableOf } from '../ast/annotations';
import { detached, literal, logical, name, sequence, spreadLiteral } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { TEST } from '../ast/guards';
import { isIdentifierName } from '../ast/names';
import { isChainLink, isPlainFunction, isWrapper, variableRead, type ChainLink } from '../ast/nodes';
import { isNamespaceMember, type Variable } from '../ast/variable';
import { flagNamedStrings, startsWithNamedString } from '../compilers/specifiers';
import { foldStatement } from './fold-statements';
import { asTest, negate, truthOf } from './logic';

/** A non-integer result is folded only if it prints in at most this many characters, so `1 / 3` stays. */
const MAX_FRACTION_LENGTH = 8;

/**
 * Constant folding, for one node whose children are folded already. Only a pasted node or operand is changed.
 *
 *     2 * 3 + x    →    6 + x
 */
export function fold(node: t.Node, key?: string): t.Node {
  // A tagged template is not folded, since its tag receives the strings and the values separately.
  if (key === 'quasi' || node.type === 'Identifier') return node;
  const result = foldExpression(node) ?? foldStatement(node);
  return result === node ? node : inheritComments(result, node);
}

function foldExpression(node: t.Node): t.Node | undefined {
  switch (node.type) {
    case 'UnaryExpression':
      return isPasted(node) || isPastedOperand(node.argument) ? foldUnary(node) : node;
    case 'BinaryExpression':
      return isPasted(node) || isPastedOperand(node.left) || isPastedOperand(node.right)
        ? (toLiteral(node) ?? foldArithmetic(node) ?? foldComparison(node))
        : node;
    case 'LogicalExpression':
      return isPasted(node) || isPastedOperand(node.left) ? foldLogical(node) : node;
    case 'ConditionalExpression':
      return isPasted(node) || isPastedOperand(node.test) ? foldConditional(node) : node;
    case 'AssignmentExpression':
      return isPasted(node) ? foldAssignment(node) : node;
    case 'JSXElement':
    case 'JSXFragment':
      return foldChildren(node);
    case 'TemplateLiteral':
      return foldTemplate(node);
    case 'SequenceExpression':
      return isPasted(node) ? foldSequence(node) : node;
    case 'CallExpression':
    case 'NewExpression':
      if (!isPasted(node)) return node;
      node.callee = withoutNeedlessComma(node.callee as t.Expression);
      if (node.arguments.some(({ type }) => type === 'SpreadElement'))
        node.arguments = (node.arguments as t.Expression[]).flatMap(spreadLiteral);
      return toLiteral(node) ?? node;
    case 'MemberExpression':
      return foldKey(node);
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
      return foldChainLink(node);
    default:
      return undefined;
  }
}

function isPastedOperand(node: t.Node): boolean {
  return isPasted(node) || (isWrapper(node) && isPastedOperand(node.expression));
}

function toLiteral(node: t.Expression): t.Expression | undefined {
  const constant = isLiteral(node) ? undefined : constantOf(node);
  if (!constant || !readsWell(constant)) return undefined;
  const result = { ...literal(constant.value), loc: node.loc };
  return startsWithNamedString(node) ? flagNamedStrings(result) : result;
}

function readsWell({ value }: Constant): boolean {
  return typeof value !== 'number' || Number.isInteger(value) || String(value).length <= MAX_FRACTION_LENGTH;
}

function foldUnary(node: t.UnaryExpression): t.Expression {
  const { operator, argument } = node;
  if (operator === 'typeof') {
    const type = typeOf(argument);
    if (type && type !== 'numeric' && type !== 'primitive' && isDroppable(argument)) return literal(type);
  }
  if (operator === '+' && typeOf(argument) === 'number') return argument;
  if (operator !== '!') return toLiteral(node) ?? node;
  const truth = truthOf(argument);
  if (truth !== undefined) return literal(!truth);
  node.argument = asTest(argument);
  const opposite = node.argument.type === 'BinaryExpression' ? negate(node.argument) : node;
  return opposite.type === 'BinaryExpression' ? opposite : node;
}

/** For a number: `n - 0` → `n`, `n * 1` → `n`, `n + -2` → `n - 2`. `n + 0` would turn -0 into 0. */
function foldArithmetic(node: t.BinaryExpression): t.Expression | undefined {
  const { operator, left, right } = node;
  const value = isPasted(right) && isLiteral(right) && typeOf(left) === 'number' ? constantOf(right)?.value : undefined;
  if (typeof value !== 'number') return undefined;
  if (Object.is(value, operator === '-' ? 0 : 1) && ['-', '*', '/'].includes(operator)) return left as t.Expression;
  return operator === '+' && value < 0 ? { ...node, operator: '-', right: literal(-value) } : undefined;
}

/** `sum = sum + a` → `sum += a` */
function foldAssignment(node: t.AssignmentExpression): t.Expression {
  const { left, right } = node;
  if (node.operator !== '=' || right.type !== 'BinaryExpression' || !['+', '-', '*'].includes(right.operator))
    return node;
  const variable = variableRead(right.left);
  const repeatsTarget = variable && variable.kind !== 'global' && variable === variableOf(left);
  return repeatsTarget ? { ...node, operator: `${right.operator}=`, right: right.right } : node;
}

function isNeverNullish(node: t.Node): boolean {
  const type = typeOf(node);
  return type !== undefined && type !== 'primitive';
}

/** `count === undefined` → `false`, for a number. */
function foldComparison(node: t.BinaryExpression): t.Expression {
  if (!/^[=!]==?$/.test(node.operator)) return node;
  // A guard whose method is known: `vecAdd === vecAdd`.
  if (TEST.of(node) && variableRead(node.left) && variableRead(node.left) === variableRead(node.right))
    return literal(node.operator === '===');
  // A guard whose callee was passed by name: `add === add`, `larger === add`.
  const [left, right] = [node.left, node.right].map(functionHeldBy);
  if (left && right && (left === right || left.init !== right.init))
    return literal((left === right) === node.operator.startsWith('='));
  const isNullCheck = isUndefined(node.right) || node.right.type === 'NullLiteral';
  return isNullCheck && isNeverNullish(node.left) && isDroppable(node.left)
    ? literal(node.operator.startsWith('!'))
    : node;
}

/** The variable that `node` reads, if it surely holds the function that declares it. */
function functionHeldBy(node: t.Node): Variable | undefined {
  const variable = hasFlag(node, Flag.Initialised) && !hasFlag(node, Flag.Dynamic) ? variableRead(node) : undefined;
  const isFixed =
    variable && !variable.reassigned && !variable.redeclared && !variable.irregular && !variable.writtenElsewhere;
  // TypeScript reads an export of a namespace from that object, where other code may replace it.
  return isFixed && !isNamespaceMember(variable) && variable.init && isPlainFunction(variable.init)
    ? variable
    : undefined;
}

function foldLogical(node: t.LogicalExpression): t.Expression {
  const { operator, left, right } = node;
  const constant = constantOf(left);
  if (constant) return pasted(shortCircuits(operator, constant.value) ? left : right);
  if (operator === '??') return isNeverNullish(left) ? left : node;
  return truthOf(left) ? pasted(operator === '||' ? left : right) : node;
}

function foldConditional(node: t.ConditionalExpression): t.Expression {
  const truth = truthOf(node.test);
  if (truth !== undefined) return truth ? node.consequent : node.alternate;
  const { test, consequent, alternate } = Object.assign(node, { test: asTest(node.test) });
  if (!isPasted(node) || typeOf(test) !== 'boolean') return node;
  // With a boolean test, `a ? true : b` is `a || b`.
  if (consequent.type === 'BooleanLiteral') {
    const head = consequent.value ? test : negate(test);
    if (alternate.type === 'BooleanLiteral' && alternate.value !== consequent.value && typeOf(head) === 'boolean')
      return head;
    if (consequent.value) return logical('||', test, alternate);
  }
  return alternate.type === 'BooleanLiteral' && !alternate.value ? logical('&&', test, consequent) : node;
}

function foldTemplate(node: t.TemplateLiteral): t.Expression {
  return node.expressions.some(isPastedOperand) ? (toLiteral(node) ?? node) : node;
}

function foldSequence(node: t.SequenceExpression): t.Expression {
  const [first, ...rest] = node.expressions;
  // `(0, a.b)` keeps its comma, which makes `(0, a.b)()` a call without `this`.
  const isDetached = rest.length === 1 && first.type === 'NumericLiteral';
  if (isDetached && !isLiteral(rest[0])) return node;
  const kept = node.expressions.filter((part, index) => index === rest.length || !isDroppable(part));
  if (kept.length === node.expressions.length) return node;
  return kept.length === 1 && isChainLink(kept[0]) ? detached(kept[0]) : sequence(kept);
}

/** `(0, step)(x)` → `step(x)`. The comma is not needed once the callee is a variable. */
function withoutNeedlessComma(callee: t.Expression): t.Expression {
  const [first, value, more] = callee.type === 'SequenceExpression' && isPasted(callee) ? callee.expressions : [];
  return first?.type === 'NumericLiteral' && !more && variableRead(value) && (value as t.Identifier).name !== 'eval'
    ? value
    : callee;
}

/** `<a>{<b />}</a>` → `<a><b /></a>` */
function foldChildren(node: t.JSXElement | t.JSXFragment): t.Expression {
  node.children.forEach((child, index) => {
    const inner = child.type === 'JSXExpressionContainer' ? child.expression : undefined;
    const isLazy = hasFlag(node, Flag.Deferred) || hasFlag(child, Flag.Deferred);
    if (inner?.type === 'JSXElement' && isPasted(inner) && !isLazy && !inner.leadingComments?.length)
      node.children[index] = inner;
  });
  return node;
}

/** `row['price']` → `row.price` */
function foldKey<N extends t.MemberExpression | t.OptionalMemberExpression>(node: N): N {
  const { computed, property } = node;
  if (computed && property.type === 'StringLiteral' && isPasted(property) && isIdentifierName(property.value)) {
    Object.assign(node, { computed: false, property: name(property.value) });
  }
  return node;
}

/** `callback?.(x)` → `callback(x)`, once `callback` is known not to be `null` or `undefined`. */
function foldChainLink(node: ChainLink): t.Expression {
  const base = node.type === 'OptionalCallExpression' ? node.callee : node.object;
  if (node.type === 'OptionalMemberExpression') foldKey(node);
  let inner: t.Node = base;
  while (inner.type === 'TSNonNullExpression') inner = inner.expression;
  if (isChainLink(inner) || (node.optional && !(isPasted(base) && isNeverNullish(base)))) return node;
  return withoutOptional(node);
}

export function withoutOptional(link: ChainLink): t.CallExpression | t.MemberExpression {
  const type = link.type === 'OptionalCallExpression' ? 'CallExpression' : 'MemberExpression';
  return { ...link, type, optional: undefined } as unknown as t.CallExpression | t.MemberExpression;
}
