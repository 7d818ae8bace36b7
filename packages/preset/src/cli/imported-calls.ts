import type { NodePath } from '@babel/core';
import type * as t from '@babel/types';
import { isMember, isNoinlineMark, nameOf, staticKey } from '@inline/core/ast';
import type { Babel } from '../load-babel';

/** A call of something that another module exports. */
export interface ImportedCall {
  node: t.Node;
  /** The callee as it is written. */
  callee: string;
  specifier: string;
  exported: string;
  isRequired: boolean;
}

type Origin = Pick<ImportedCall, 'specifier' | 'isRequired'> & { exported?: string };

export function importedCalls(babel: Babel, ast: t.File): ImportedCall[] {
  const calls: ImportedCall[] = [];
  babel.traverse(ast, {
    CallExpression(call) {
      const origin = originOf(call.get('callee'), 0);
      const isNoinline = [call.node, call.parent].some(({ leadingComments }) => leadingComments?.some(isNoinlineMark));
      const callee = nameOf(call.node.callee);
      // In `const clamp = require('./clamp')` the export has no name, so use the variable's.
      if (origin && !isNoinline)
        calls.push({ node: call.node, callee, ...origin, exported: origin.exported ?? callee });
    },
  });
  return calls;
}

const MAX_ALIASES = 5;

/** The import or `require` that an expression comes from. Without `exported`, it is the whole module. */
function originOf(path: NodePath<t.Node | null | undefined>, depth: number): Origin | undefined {
  const { node } = path;
  const memberOf = (whole: Origin | undefined, key: string | undefined): Origin | undefined =>
    whole && whole.exported === undefined && key !== undefined ? { ...whole, exported: key } : undefined;
  if (!node || depth > MAX_ALIASES) return undefined;
  if (isMember(node)) return memberOf(originOf(path.get('object') as NodePath, depth), staticKey(node));
  if (node.type === 'CallExpression') {
    const [source] = node.arguments;
    return nameOf(node.callee) === 'require' && source?.type === 'StringLiteral'
      ? { specifier: source.value, isRequired: true }
      : undefined;
  }

  const declaration = node.type === 'Identifier' ? path.scope.getBinding(node.name)?.path : undefined;
  if (declaration?.parent.type === 'ImportDeclaration') {
    const whole = { specifier: declaration.parent.source.value, isRequired: false };
    if (declaration.isImportNamespaceSpecifier()) return whole;
    const imported = declaration.isImportSpecifier() ? declaration.node.imported : undefined;
    return memberOf(whole, imported?.type === 'StringLiteral' ? imported.value : (imported?.name ?? 'default'));
  }
  if (!declaration?.isVariableDeclarator()) return undefined;
  const origin = originOf(declaration.get('init'), depth + 1);
  const { id } = declaration.node;
  if (!origin?.isRequired || id.type === 'ArrayPattern') return undefined;
  if (id.type !== 'ObjectPattern') return origin;
  const property = id.properties.find((each) => each.type === 'ObjectProperty' && nameOf(each.value) === nameOf(node));
  return memberOf(origin, property && staticKey(property as t.ObjectProperty));
}
