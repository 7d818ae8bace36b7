// Node builders. They return plain objects, which suit Babel 7 and 8 alike, with the engine's annotations already set.
import type * as t from '@babel/types';
import { Flag, hasFlag, pasted, setFlags, setVariable, variableOf } from './annotations';
import { isIdentifierName } from './names';
import { targetsOf, type Argument, type InlinedBody } from './nodes';
import { createVariable, type Variable } from './variable';

export type Primitive = string | number | bigint | boolean | null | undefined;
export type DeclarationKind = t.VariableDeclaration['kind'];

export function name(text: string): t.Identifier {
  return { type: 'Identifier', name: text };
}

export function reference(variable: Variable): t.Identifier {
  return setFlags(setVariable(name(variable.name), variable), Flag.Pasted | Flag.Initialised);
}

export function globalReference(text: string): t.Identifier {
  return reference(createVariable(text, 'global'));
}

export function literal(value: Primitive): t.Expression {
  if (value === undefined) return globalReference('undefined');
  if (value === null) return pasted({ type: 'NullLiteral' });
  if (typeof value === 'string') return pasted({ type: 'StringLiteral', value });
  if (typeof value === 'boolean') return pasted({ type: 'BooleanLiteral', value });
  if (value < 0 || Object.is(value, -0)) return unary('-', literal(-value));
  // Babel 7 holds a bigint as text and Babel 8 as a bigint. Both print either.
  if (typeof value === 'bigint') return pasted({ type: 'BigIntLiteral', value: String(value) });
  return Number.isFinite(value) ? pasted({ type: 'NumericLiteral', value }) : globalReference(String(value));
}

export function unary(operator: t.UnaryExpression['operator'], argument: t.Expression): t.UnaryExpression {
  return pasted({ type: 'UnaryExpression', operator, argument, prefix: true });
}

export function binary(
  operator: t.BinaryExpression['operator'],
  left: t.Expression,
  right: t.Expression,
): t.BinaryExpression {
  return pasted({ type: 'BinaryExpression', operator, left, right });
}

export function logical(
  operator: t.LogicalExpression['operator'],
  left: t.Expression,
  right: t.Expression,
): t.LogicalExpression {
  return pasted({ type: 'LogicalExpression', operator, left, right });
}

export function conditional(
  test: t.Expression,
  consequent: t.Expression,
  alternate: t.Expression,
): t.ConditionalExpression {
  return pasted({ type: 'ConditionalExpression', test, consequent, alternate });
}

export function sequence(parts: t.Expression[]): t.Expression {
  const expressions = parts.flatMap((part) => (part.type === 'SequenceExpression' ? part.expressions : part));
  return expressions.length === 1 ? expressions[0] : pasted({ type: 'SequenceExpression', expressions });
}

/** `(0, a.b)`: the value alone, with no receiver for a call and no name for a function. */
export function detached(value: t.Expression): t.Expression {
  return sequence([literal(0), value]);
}

/** `value === null || value === undefined`. `== null` would also hold for `document.all`. */
export function isNullish(value: Variable): t.Expression {
  return logical(
    '||',
    binary('===', reference(value), literal(null)),
    binary('===', reference(value), literal(undefined)),
  );
}

export function withDefault(value: Variable, fallback: t.Expression): t.Expression {
  return conditional(binary('===', reference(value), literal(undefined)), fallback, reference(value));
}

export function member(object: t.Expression, key: string | t.Expression): t.MemberExpression {
  if (typeof key !== 'string') return pasted({ type: 'MemberExpression', object, property: key, computed: true });
  if (!isIdentifierName(key)) return member(object, literal(key));
  return pasted({ type: 'MemberExpression', object, property: name(key), computed: false });
}

export function call(callee: t.Expression, args: t.CallExpression['arguments']): t.CallExpression {
  return pasted({ type: 'CallExpression', callee, arguments: args });
}

export function arrow(body: t.Expression | t.BlockStatement, params: t.Identifier[] = []): t.ArrowFunctionExpression {
  return pasted({
    type: 'ArrowFunctionExpression',
    params,
    body,
    async: false,
    expression: body.type !== 'BlockStatement',
  });
}

export function functionDeclaration(variable: Variable, body: t.Statement[]): t.FunctionDeclaration {
  const id = setFlags(reference(variable), Flag.Binding);
  return pasted({ type: 'FunctionDeclaration', id, params: [], body: block(body), generator: false, async: false });
}

export function array(elements: t.ArrayExpression['elements']): t.ArrayExpression {
  return pasted({ type: 'ArrayExpression', elements });
}

export function object(properties: t.ObjectExpression['properties']): t.ObjectExpression {
  return pasted({ type: 'ObjectExpression', properties });
}

export function property(key: string | t.Expression, value: t.Expression): t.ObjectProperty {
  if (typeof key !== 'string') return { type: 'ObjectProperty', key, value, computed: true, shorthand: false };
  if (!isIdentifierName(key) || key === '__proto__') return property(literal(key), value);
  return { type: 'ObjectProperty', key: name(key), value, computed: false, shorthand: false };
}

export function spread(argument: t.Expression): t.SpreadElement {
  return { type: 'SpreadElement', argument };
}

/** `f(...[a, b])` → `f(a, b)` */
export function spreadLiteral(argument: Argument): Argument[] {
  if (argument.type !== 'SpreadElement' || argument.argument.type !== 'ArrayExpression') return [argument];
  return argument.argument.elements.flatMap((element) => (element ? spreadLiteral(element) : literal(undefined)));
}

/** Turns the names in a pattern into assignment targets. */
export function asTarget(target: t.Node): t.AssignmentExpression['left'] {
  for (const id of targetsOf(target)) {
    const variable = variableOf(id);
    // A pasted declaration that becomes an assignment follows a `let`, so it is initialised. Other targets may not be.
    setFlags(id, Flag.Write | (variable?.pasted && hasFlag(id, Flag.Binding) ? Flag.Initialised : 0), Flag.Binding);
    if (variable) variable.reassigned = true;
  }
  return target as t.AssignmentExpression['left'];
}

export function asRead(target: t.Expression): t.Expression {
  return target.type === 'Identifier' ? setFlags({ ...target }, 0, Flag.Write) : target;
}

export function assign(target: t.Node | Variable, right: t.Expression): t.AssignmentExpression {
  const left = asTarget('type' in target ? target : reference(target));
  return pasted({ type: 'AssignmentExpression', operator: '=', left, right });
}

export function declarator(target: t.Node | Variable, init?: t.Expression | null): t.VariableDeclarator {
  const id = 'type' in target ? target : reference(target);
  for (const bound of targetsOf(id)) setFlags(bound, Flag.Binding, Flag.Write);
  return { type: 'VariableDeclarator', id: id as t.VariableDeclarator['id'], init: init ?? null };
}

export function declaration(kind: DeclarationKind, declarations: t.VariableDeclarator[]): t.VariableDeclaration {
  return pasted({ type: 'VariableDeclaration', kind, declarations });
}

export function declare(variable: Variable, init?: t.Expression): t.VariableDeclaration {
  return declaration(variable.kind === 'const' && init ? 'const' : 'let', [declarator(variable, init)]);
}

/** Declares `target` with the given kind, or assigns it when there is none. */
export function bind(kind: DeclarationKind | undefined, target: t.Node, value: t.Expression): t.Statement {
  return kind ? declaration(kind, [declarator(target, value)]) : statement(assign(target, value));
}

export function statement(expression: t.Expression): t.ExpressionStatement {
  return pasted({ type: 'ExpressionStatement', expression });
}

export function block(body: t.Statement[]): t.BlockStatement {
  return pasted({ type: 'BlockStatement', body, directives: [] });
}

export function ifElse(test: t.Expression, consequent: t.Statement[], alternate: t.Statement[] = []): t.IfStatement {
  const isElseIf = alternate.length === 1 && alternate[0].type === 'IfStatement';
  const otherwise = isElseIf ? alternate[0] : alternate.length > 0 ? block(alternate) : null;
  return pasted({ type: 'IfStatement', test, consequent: block(consequent), alternate: otherwise });
}

export function returns(argument: t.Expression | null): t.ReturnStatement {
  return pasted({ type: 'ReturnStatement', argument });
}

export function breakFrom(label?: Variable): t.BreakStatement {
  return pasted({ type: 'BreakStatement', label: label ? reference(label) : null });
}

export function labelled(label: Variable, body: t.Statement[]): t.LabeledStatement {
  return pasted({ type: 'LabeledStatement', label: setFlags(reference(label), Flag.Binding), body: block(body) });
}

export function inlinedBody(body: t.Statement[]): InlinedBody {
  return setFlags({ type: 'DoExpression', body: block(body), async: false }, Flag.InlinedBody);
}
