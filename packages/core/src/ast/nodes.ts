import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from './annotations';
import type { Variable } from './variable';

/** A pasted body that stands in its call's place until `place/` moves it out. Its `return`s give its value. */
export type InlinedBody = t.DoExpression;
export type FunctionLiteral = t.FunctionExpression | t.ArrowFunctionExpression;
export type PlainFunction = FunctionLiteral | t.FunctionDeclaration;
export type Call = t.CallExpression | t.OptionalCallExpression;
export type Argument = t.Expression | t.SpreadElement;
export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type ChainLink = t.OptionalMemberExpression | t.OptionalCallExpression;
type Wrapper = t.TSAsExpression | t.TSNonNullExpression | t.TypeCastExpression | t.ParenthesizedExpression;

function isOneOf<N extends t.Node>(...types: string[]): (node: t.Node) => node is N {
  const set = new Set(types);
  return (node): node is N => set.has(node.type);
}

// These predicates run on every node of every walk, and comparisons are faster than a set lookup.
export function isFunction(node: t.Node): node is t.Function {
  switch (node.type) {
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'FunctionDeclaration':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return true;
    default:
      return false;
  }
}

export function isLoop(node: t.Node): node is t.Loop {
  switch (node.type) {
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return true;
    default:
      return false;
  }
}

/** A cast or parentheses, which mean nothing at run time. */
export function isWrapper(node: t.Node): node is Wrapper {
  switch (node.type as string) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
    case 'ParenthesizedExpression':
    case 'AsExpression':
    case 'AsConstExpression':
      return true;
    default:
      return false;
  }
}

export function isCall(node: t.Node): node is Call {
  const { type } = node;
  return type === 'CallExpression' || type === 'OptionalCallExpression';
}

export function isMember(node: t.Node): node is Member {
  const { type } = node;
  return type === 'MemberExpression' || type === 'OptionalMemberExpression';
}

export const isFunctionLiteral = isOneOf<FunctionLiteral>('FunctionExpression', 'ArrowFunctionExpression');
export const isPlainFunction = isOneOf<PlainFunction>(
  'FunctionExpression',
  'ArrowFunctionExpression',
  'FunctionDeclaration',
);
export const isClass = isOneOf<t.Class>('ClassExpression', 'ClassDeclaration');
export const isJsx = isOneOf<t.JSXElement | t.JSXFragment>('JSXElement', 'JSXFragment');
export const isChainLink = isOneOf<ChainLink>('OptionalMemberExpression', 'OptionalCallExpression');
export const isPattern = isOneOf<t.ObjectPattern | t.ArrayPattern>('ObjectPattern', 'ArrayPattern');
export const isJump = isOneOf<t.ReturnStatement | t.ThrowStatement | t.BreakStatement | t.ContinueStatement>(
  'ReturnStatement',
  'ThrowStatement',
  'BreakStatement',
  'ContinueStatement',
);
const isTypeDeclaration = isOneOf(
  'TSTypeAliasDeclaration',
  'TSInterfaceDeclaration',
  'TSDeclareFunction',
  'TSDeclareMethod',
  'TSIndexSignature',
  'TSNamespaceExportDeclaration',
  'TypeAlias',
  'OpaqueType',
  'InterfaceDeclaration',
);

export function isDecorated(node: t.Node): boolean {
  return 'decorators' in node && !!node.decorators?.length;
}

/** The fields of a run-time node that only hold types. */
export const TYPE_KEYS = [
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'predicate',
  'definite',
  'abstract',
  'implements',
  'superTypeParameters',
  'superTypeArguments',
];

/** Whether a node leaves nothing behind at run time. */
export function isTypeOnly(node: t.Node): boolean {
  if (node.type === 'Identifier' || node.type.endsWith('Expression')) return false;
  if (isTypeDeclaration(node)) return true;
  const { type, declare, abstract, importKind, exportKind } = node as { type: string } & Record<string, unknown>;
  return (
    (declare === true && !isDecorated(node)) ||
    (abstract === true && type.endsWith('Property')) ||
    importKind === 'type' ||
    importKind === 'typeof' ||
    exportKind === 'type' ||
    type.startsWith('Declare')
  );
}

/** `(f as Fn)!` → `f` */
export function unwrap<N extends t.Node>(node: N): N | t.Expression {
  let inner: t.Node = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner as N | t.Expression;
}

export function isInlinedBody(node: t.Node): node is InlinedBody {
  return node.type === 'DoExpression' && hasFlag(node, Flag.InlinedBody);
}

export function isUsing(node: t.Node): boolean {
  return node.type === 'VariableDeclaration' && node.kind.endsWith('using');
}

/** `$state(…)` and its like, in a file that Svelte compiles. */
export function isRune(node: t.Node): boolean {
  return node.type === 'CallExpression' && hasFlag(node, Flag.Deferred) && !hasFlag(node, Flag.Hoisted);
}

/** Whether a statement's meaning depends on the block that it is in, whatever variables it declares. */
export function isTiedToBlock(node: t.Node): boolean {
  // An enum that may be read early stays in its block: at the top level it would be a `var`, which has no dead zone.
  if (node.type === 'TSEnumDeclaration' && variableOf(node.id)?.readEarly) return true;
  return (
    hasFlag(node.type === 'ExpressionStatement' ? node.expression : node, Flag.Hoisted) ||
    isUsing(node) ||
    isTypeOnly(node)
  );
}

/** The variable that an identifier reads. Undefined for a declaration, a write, or a name inside `with`. */
export function variableRead(node: t.Node): Variable | undefined {
  return node.type === 'Identifier' && !hasFlag(node, Flag.Binding | Flag.Write | Flag.Dynamic)
    ? variableOf(node)
    : undefined;
}

export function isGlobal(node: t.Node, name: string): boolean {
  const variable = variableRead(node);
  return variable?.kind === 'global' && variable.name === name && !variable.seenByEval;
}

/** The identifiers that a pattern binds or assigns. */
export function targetsOf(pattern: t.Node, found: t.Identifier[] = []): t.Identifier[] {
  const node = unwrap(pattern);
  if (node.type === 'Identifier') found.push(node);
  else if (node.type === 'AssignmentPattern') targetsOf(node.left, found);
  else if (node.type === 'RestElement') targetsOf(node.argument, found);
  else if (node.type === 'ObjectProperty') targetsOf(node.value, found);
  else if (node.type === 'ObjectPattern') for (const property of node.properties) targetsOf(property, found);
  else if (node.type === 'ArrayPattern') for (const element of node.elements) if (element) targetsOf(element, found);
  return found;
}

/** `export const a = 1` → `const a = 1` */
export function withoutExport(node: t.Node): t.Node {
  const exports = node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration';
  return (exports && node.declaration) || node;
}

/** The variables that a statement itself declares, leaving out those of statements inside it. */
export function declaredBy(statement: t.Node): Variable[] {
  const node = withoutExport(statement);
  let ids: t.Node[] = [];
  if (node.type === 'VariableDeclaration') ids = node.declarations.flatMap(({ id }) => targetsOf(id));
  else if (node.type.endsWith('Declaration') && 'id' in node && node.id) ids = [node.id];
  return ids.flatMap((id) => variableOf(id) ?? []);
}

export function isLexicalDeclaration(statement: t.Node): boolean {
  if (isTiedToBlock(statement)) return true;
  return declaredBy(statement).length > 0 && !(statement.type === 'VariableDeclaration' && statement.kind === 'var');
}

/** The declarator of a statement such as `const name = …`, which declares one plain variable. */
export function soleDeclarator(statement: t.Node | undefined): t.VariableDeclarator | undefined {
  if (statement?.type !== 'VariableDeclaration' || statement.declarations.length !== 1 || isUsing(statement))
    return undefined;
  return statement.declarations[0].id.type === 'Identifier' ? statement.declarations[0] : undefined;
}

/** The assignment of a statement such as `target = …;`. */
export function plainAssignment(statement: t.Node | undefined): t.AssignmentExpression | undefined {
  if (statement?.type !== 'ExpressionStatement') return undefined;
  const { expression } = statement;
  return expression.type === 'AssignmentExpression' && expression.operator === '=' ? expression : undefined;
}

/** The leftmost child of an expression or an expression statement: `a.b` in `a.b + c`. */
export function headOf(node: t.Node): t.Node | undefined {
  if (node.type === 'SequenceExpression') return node.expressions[0];
  if (node.type === 'NewExpression' || !/Expression(Statement)?$/.test(node.type)) return undefined;
  return ['expression', 'callee', 'tag', 'object', 'left', 'test']
    .map((key) => (node as unknown as Record<string, t.Node | undefined>)[key])
    .find((child) => child?.type);
}

/** An enum's members. Babel 8 keeps them in a body node. */
export function enumMembers(node: t.TSEnumDeclaration): t.TSEnumMember[] {
  return node.body?.members ?? node.members;
}

/** Whether `node` is a link of an optional chain that goes on after it, as the call in `a?.m().n` is. */
export function isInnerLink(node: t.Node, ancestors: readonly t.Node[]): boolean {
  const next = isChainLink(node) ? ancestors.findLast((each) => !isWrapper(each)) : undefined;
  return !!next && isChainLink(next) && unwrap(isMember(next) ? next.object : next.callee) === node;
}
