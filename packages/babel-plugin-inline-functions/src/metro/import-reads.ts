import type * as t from '@babel/types';
import { analyseFunction, isWrittenThrough, rootOf } from '@inline/core/analyse';
import {
  actsAsReference,
  inheritComments,
  isFunction,
  isPlainFunction,
  isTypeOnly,
  isWrapper,
  mapChildren,
  variableRead,
} from '@inline/core/ast';
import type { Imported, ResolvedImport } from '@inline/core/sources';

/** A read of a source's variable, by an imported name or as a member of a namespace. */
export interface ImportRead extends ResolvedImport {
  node: t.Identifier | t.MemberExpression;
  isInFunction: boolean;
}

const NEVER_REWRITTEN = new Set([
  'ImportDeclaration',
  'ExportSpecifier',
  'TSImportEqualsDeclaration',
  'TSEnumDeclaration',
  'Decorator',
]);

/** Calls `replace` for each read of an import that is used only for its value, except inside the `skipped` nodes. */
export function replaceImportReads(
  program: t.Program,
  find: (node: t.Node) => Imported | undefined,
  replace: (read: ImportRead) => t.Expression | undefined,
  skipped: ReadonlySet<t.Node> = new Set(),
): void {
  /** `parent` and `key` look through type wrappers such as `as` and `!`. */
  const visit = (node: t.Node, parent: t.Node, key: string, isInFunction: boolean): t.Node => {
    if (skipped.has(node) || NEVER_REWRITTEN.has(node.type) || isTypeOnly(node)) return node;
    const isRead = node.type === 'MemberExpression' || (node.type === 'Identifier' && variableRead(node));
    const imported = isRead && rootOf(node)?.kind === 'import' ? find(node) : undefined;
    if (isRead && imported?.foreign) {
      const { init, reassigned } = imported.foreign.variable;
      // `ns.f()` passes the namespace as `this`, so `ns.f` is only replaced there if `f` does not use `this`.
      const isValue =
        !isWrittenThrough(node, parent) &&
        (!actsAsReference(parent, key, node) ||
          (!reassigned && !!init && isPlainFunction(init) && !analyseFunction(init).usesThis));
      const replacement = isValue ? replace({ ...imported, node, isInFunction }) : undefined;
      return replacement ? Object.assign(inheritComments(replacement, node), { loc: node.loc }) : node;
    }
    mapChildren(node, (child, childKey) =>
      isWrapper(node)
        ? visit(child, parent, key, isInFunction)
        : visit(child, node, childKey, isInFunction || isFunction(node)),
    );
    return node;
  };
  visit(program, program, 'body', false);
}
