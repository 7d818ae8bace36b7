import type * as t from '@babel/types';
import { variableOf } from './annotations';
import { detached } from './build';
import { isCall, isFunction, isMember, unwrap } from './nodes';
import type { Variable } from './variable';

/** Children that exist at run time, in the order of the source. Type annotations are left out. */
const CHILD_KEYS = new Map<string, string[]>(
  Object.entries({
    '': 'Identifier JSXIdentifier StringLiteral NumericLiteral BooleanLiteral NullLiteral BigIntLiteral RegExpLiteral ThisExpression Super EmptyStatement JSXText TemplateElement DirectiveLiteral',
    expression:
      'ExpressionStatement JSXExpressionContainer JSXSpreadChild ParenthesizedExpression TypeCastExpression TSAsExpression TSSatisfiesExpression TSNonNullExpression TSTypeAssertion TSInstantiationExpression',
    argument:
      'ReturnStatement ThrowStatement UnaryExpression UpdateExpression AwaitExpression YieldExpression SpreadElement RestElement JSXSpreadAttribute',
    'left right': 'BinaryExpression LogicalExpression AssignmentExpression AssignmentPattern',
    'object property': 'MemberExpression OptionalMemberExpression JSXMemberExpression',
    'callee arguments': 'CallExpression OptionalCallExpression NewExpression',
    'test consequent alternate': 'IfStatement ConditionalExpression',
    'directives body': 'Program BlockStatement',
    body: 'ClassBody StaticBlock DoExpression',
    'id params body': 'FunctionDeclaration FunctionExpression ArrowFunctionExpression',
    'decorators parameterDecorators key params body': 'ObjectMethod ClassMethod ClassPrivateMethod',
    parameter: 'TSParameterProperty',
    'decorators key value': 'ObjectProperty ClassProperty ClassPrivateProperty ClassAccessorProperty',
    'decorators id superClass body': 'ClassDeclaration ClassExpression',
    elements: 'ArrayExpression ArrayPattern',
    properties: 'ObjectExpression ObjectPattern',
    expressions: 'SequenceExpression',
    'quasis expressions': 'TemplateLiteral',
    'tag quasi': 'TaggedTemplateExpression',
    declarations: 'VariableDeclaration',
    'id init': 'VariableDeclarator',
    'init test update body': 'ForStatement',
    'left right body': 'ForInStatement ForOfStatement',
    'test body': 'WhileStatement',
    'body test': 'DoWhileStatement',
    'discriminant cases': 'SwitchStatement',
    'test consequent': 'SwitchCase',
    'block handler finalizer': 'TryStatement',
    'param body': 'CatchClause',
    'label body': 'LabeledStatement',
    label: 'BreakStatement ContinueStatement',
    'openingElement children closingElement': 'JSXElement',
    'name attributes': 'JSXOpeningElement',
    'declaration specifiers source attributes': 'ImportDeclaration ExportNamedDeclaration ExportDefaultDeclaration',
    'imported local exported': 'ImportSpecifier ImportDefaultSpecifier ImportNamespaceSpecifier ExportSpecifier',
  }).flatMap(([keys, types]) => types.split(' ').map((type) => [type, keys ? keys.split(' ') : []] as const)),
);

const NOT_CHILDREN = /^(_|loc$|extra$|original$|tokens$)|[cC]omments$|[tT]ype(Annotation|Parameters|Arguments)$/;

type Fields = Record<string, t.Node | (t.Node | null)[] | null | undefined>;

export function fieldsOf(node: t.Node): Fields {
  return node as unknown as Fields;
}

export function childKeys(node: t.Node): string[] {
  return CHILD_KEYS.get(node.type) ?? guessChildKeys(node);
}

function guessChildKeys(node: t.Node): string[] {
  return Object.keys(node).filter((key) => {
    const value = fieldsOf(node)[key];
    return !NOT_CHILDREN.test(key) && (Array.isArray(value) ? value.some((item) => item?.type) : value?.type);
  });
}

/** `visit` is given the parent, so that a walk needs no new closure for each node. */
export function eachChild(node: t.Node, visit: (child: t.Node, key: string, parent: t.Node) => void): void {
  // A fast path for the commonest nodes: `node.left` is several times faster than `node[key]`.
  switch (node.type) {
    case 'Identifier':
    case 'NumericLiteral':
      return;
    case 'BinaryExpression':
    case 'AssignmentExpression':
      visit(node.left, 'left', node);
      return visit(node.right, 'right', node);
    case 'MemberExpression':
      visit(node.object, 'object', node);
      return visit(node.property, 'property', node);
    case 'ExpressionStatement':
      return visit(node.expression, 'expression', node);
    case 'VariableDeclarator':
      visit(node.id, 'id', node);
      return node.init ? visit(node.init, 'init', node) : undefined;
    case 'VariableDeclaration':
      for (const each of node.declarations) visit(each, 'declarations', node);
      return;
    case 'CallExpression':
      visit(node.callee, 'callee', node);
      for (const each of node.arguments) visit(each, 'arguments', node);
      return;
    case 'ReturnStatement':
    case 'UpdateExpression':
      return node.argument ? visit(node.argument, 'argument', node) : undefined;
  }
  for (const key of childKeys(node)) {
    const value = fieldsOf(node)[key];
    if (Array.isArray(value)) {
      for (const child of value) if (child) visit(child, key, node);
    } else if (value) visit(value, key, node);
  }
}

/** Visits `node` and its descendants. If `visit` returns false, the children of that node are skipped. */
export function walk(node: t.Node, visit: (node: t.Node) => boolean | void): void {
  const step = (current: t.Node): void => {
    if (visit(current) !== false) eachChild(current, step);
  };
  step(node);
}

/** A node that `stopsAt` picks is tested itself, but its children are not. */
export function contains(
  root: t.Node,
  matches: (node: t.Node) => boolean,
  stopsAt?: (node: t.Node) => boolean,
): boolean {
  let found = false;
  walk(root, (node) => !(found ||= matches(node)) && !stopsAt?.(node));
  return found;
}

/** Whether `root` awaits or yields, and so cannot be wrapped in a function. */
export function pauses(root: t.Node): boolean {
  return containsOwn(root, ({ type }) => type === 'AwaitExpression' || type === 'YieldExpression');
}

/** As `contains`, without looking into functions. */
export function containsOwn(root: t.Node, matches: (node: t.Node) => boolean): boolean {
  return contains(root, matches, isFunction);
}

export function mentions(root: t.Node, variable: Variable): boolean {
  return contains(root, (node) => variableOf(node) === variable);
}

export function sizeOf(root: t.Node): number {
  let size = 0;
  walk(root, () => {
    size++;
  });
  return size;
}

/** A place in the tree. `index` is -1 unless `parent[key]` is a list. */
export interface Slot {
  parent: t.Node;
  key: string;
  index: number;
}

export function readSlot({ parent, key, index }: Slot): t.Expression {
  const value = fieldsOf(parent)[key];
  return (Array.isArray(value) ? value[index] : value) as t.Expression;
}

export function writeSlot(slot: Slot, node: t.Node): void {
  const { parent, key, index } = slot;
  const list = fieldsOf(parent)[key];
  if (Array.isArray(list)) list[index] = fitIntoJsx(parent, node);
  else
    fieldsOf(parent)[key] = keepMeaning(
      parent,
      key,
      actsAsReference(parent, key, readSlot(slot)),
      fitIntoJsx(parent, node),
    );
}

type Replace = (child: t.Node, key: string, parent: t.Node) => t.Node;

/** Replaces each child by what `replace` returns. If `f()` gets the callee `a.b`, it becomes `(0, a.b)()`. */
export function mapChildren(node: t.Node, replace: Replace): void {
  // A fast path, as in `eachChild`. `actsAsReference` is false for all of these children.
  switch (node.type) {
    case 'Identifier':
    case 'NumericLiteral':
      return;
    case 'BinaryExpression':
    case 'AssignmentExpression':
      node.left = replace(node.left, 'left', node) as t.Identifier;
      node.right = replace(node.right, 'right', node) as t.Expression;
      return;
    case 'MemberExpression':
      node.object = replace(node.object, 'object', node) as t.Expression;
      node.property = replace(node.property, 'property', node) as t.Expression;
      return;
    case 'VariableDeclarator':
      node.id = replace(node.id, 'id', node) as t.Identifier;
      node.init &&= replace(node.init, 'init', node) as t.Expression;
      return;
  }
  for (const key of childKeys(node)) mapKey(node, key, replace);
}

export function mapKey(node: t.Node, key: string, replace: Replace): void {
  const value = fieldsOf(node)[key];
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const child = value[index];
      if (child) value[index] = replace(child, key, node);
    }
  } else if (value) {
    // Computed before `replace` runs, since `replace` may mutate the expression inside a cast such as `f as Fn`.
    const mayChangeMeaning =
      (key === 'callee' || key === 'tag' || key === 'argument' || key === 'expression') &&
      !actsAsReference(node, key, value);
    const replacement = keepMeaning(node, key, !mayChangeMeaning, replace(value, key, node));
    if (replacement !== value) fieldsOf(node)[key] = replacement;
  }
}

/** Whether `parent` uses more of `child` than its value: `a.b()`, `eval()`, `delete a.b`, `typeof undeclared`. */
export function actsAsReference(parent: t.Node, key: string, child: t.Node): boolean {
  if (key === 'tag' || (key === 'callee' && isCall(parent)) || parent.type === 'Decorator') {
    const callee = unwrap(child);
    return isMember(callee) || (callee.type === 'Identifier' && callee.name === 'eval' && !variableOf(callee)?.pasted);
  }
  if (parent.type !== 'UnaryExpression') return false;
  const operand = unwrap(child);
  if (parent.operator === 'delete')
    return isMember(operand) || operand.type === 'Identifier' || operand.type === 'OptionalCallExpression';
  return (
    parent.operator === 'typeof' &&
    operand.type === 'Identifier' &&
    operand.name !== 'undefined' &&
    variableOf(operand)?.kind === 'global'
  );
}

function keepMeaning(parent: t.Node, key: string, wasReference: boolean, child: t.Node): t.Node {
  return !wasReference && actsAsReference(parent, key, child) ? detached(child as t.Expression) : child;
}

function fitIntoJsx(parent: t.Node, node: t.Node): t.Node {
  const holdsJsx = parent.type === 'JSXElement' || parent.type === 'JSXFragment' || parent.type === 'JSXAttribute';
  return holdsJsx && !node.type.startsWith('JSX')
    ? { type: 'JSXExpressionContainer', expression: node as t.Expression }
    : node;
}
