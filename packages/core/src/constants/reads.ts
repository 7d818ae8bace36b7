import type * as t from '@babel/types';
import { FRAMEWORK_CALL, variableOf } from '../ast/annotations';
import { inheritComments } from '../ast/comments';
import { isCall, isFunction, isMember, isPattern, isTypeOnly, isWrapper, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { mapChildren } from '../ast/walk';
import { keepingReverseMapping } from '../compilers/enums';
import { wrapsBranch } from '../compilers/lazy-jsx';
import { specifierOf } from '../compilers/specifiers';

/** `a` or `a.b.c`: the expressions that can name a constant. */
export type Read = t.Identifier | t.MemberExpression | t.OptionalMemberExpression;

export function isRead(node: t.Node): node is Read {
  return node.type === 'Identifier' || isMember(node);
}

type Role = 'value' | 'target' | 'callee';

const LEFT_ALONE = new Set(['ExportSpecifier', 'ImportDeclaration', 'TSImportEqualsDeclaration']);

/**
 * Calls `replace` for each name and member that is only read for its value, and substitutes the result, if any.
 * `a.b.c` is tried before `a.b`. `onWrite` is called for each member that is assigned or deleted.
 *
 * `isSyntaxSensitive`: another tool would treat a literal there differently from a name. For example, a bundler follows
 * `require('./a')` but not `require(NAME)`.
 */
export function replaceReads(
  root: t.Node,
  replace: (read: Read, isSyntaxSensitive: boolean) => t.Expression | undefined,
  onWrite?: (member: Read) => void,
): void {
  const visit = (node: t.Node, role: Role, isSyntaxSensitive: boolean): t.Node => {
    const isName = node.type === 'Identifier';
    if (isName ? variableRead(node) : isMember(node)) {
      const value = role === 'value' ? replace(node as Read, isSyntaxSensitive) : undefined;
      if (value) return inheritComments(Object.assign(value, { loc: node.loc }), node);
      if (role === 'target' && !isName) onWrite?.(node as Read);
    }
    if (isName || LEFT_ALONE.has(node.type) || isTypeOnly(node)) return node;
    const specifier = specifierOf(node);
    const isSensitiveChild = (child: t.Node): boolean =>
      child === specifier ||
      !!FRAMEWORK_CALL.of(node) ||
      (isSyntaxSensitive && !isFunction(node) && !isCall(node)) ||
      node.type === 'TSEnumMember' ||
      (wrapsBranch(node) && isMember(child));
    const visitChildren = (): void =>
      mapChildren(node, (child, key) => visit(child, roleOf(node, key, role), isSensitiveChild(child)));
    if (node.type === 'TSEnumMember') keepingReverseMapping(node, visitChildren);
    else visitChildren();
    return node;
  };
  visit(root, 'value', false);
}

/** The variable that `a.b.c` starts from. */
export function rootOf(read: t.Node): Variable | undefined {
  const node = unwrap(read);
  return isMember(node) ? rootOf(node.object) : variableOf(node);
}

function roleOf(parent: t.Node, key: string, role: Role): Role {
  if (key === 'callee' || key === 'tag') return 'callee';
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return key === 'left' ? 'target' : 'value';
    case 'UpdateExpression':
    case 'RestElement':
      return 'target';
    case 'UnaryExpression':
      return parent.operator === 'delete' ? 'target' : 'value';
    case 'ObjectProperty':
      return key === 'value' ? role : 'value';
    case 'Decorator':
      return 'callee';
    default:
      return isPattern(parent) ? 'target' : isWrapper(parent) ? role : 'value';
  }
}
