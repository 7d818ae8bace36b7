import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { block } from '../ast/build';
import { dropComment, isInlineMark, isNoSideEffectsAnnotation } from '../ast/comments';
import { targetsOf } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { eachChild, fieldsOf } from '../ast/walk';
import { isAboutTheFile } from './file-comments';

export interface RemovalOptions {
  /** Imports that JSX uses without naming them. */
  jsxFactories: string[];
  /** The texts of the comments that work like `@inline`. They are removed with their declaration. */
  marks: ReadonlySet<string>;
}

/** Removes the `removable` declarations that no live code refers to. Returns the variables that are live. */
export function removeUnreferenced(program: t.Program, { jsxFactories, marks }: RemovalOptions): Set<Variable> {
  const { live, owners } = findLive(program, jsxFactories);
  const isGone = (node: t.Node): boolean => removableBy(node)?.every((variable) => !live.has(variable)) ?? false;
  const survives = (node: t.Node): boolean => {
    if (node.type !== 'VariableDeclaration') return !isGone(node);
    node.declarations = node.declarations.filter((declarator) => !isGone(declarator));
    return node.declarations.length > 0;
  };

  for (const parent of owners) {
    for (const key of ['body', 'consequent', 'alternate']) {
      const value = fieldsOf(parent)[key];
      if (Array.isArray(value)) fieldsOf(parent)[key] = withoutRemoved(value as t.Node[], survives, marks, parent);
      else if (value && !survives(value)) fieldsOf(parent)[key] = block([]);
    }
  }
  return live;
}

/** The variables that a function declaration or declarator declares, if all of them may be removed when unused. */
function removableBy(node: t.Node): Variable[] | undefined {
  if ((node.type !== 'FunctionDeclaration' && node.type !== 'VariableDeclarator') || !node.id) return undefined;
  const variables = targetsOf(node.id).map((id) => variableOf(id)!);
  const isRemovable = (variable: Variable | undefined): boolean =>
    !!variable?.removable && !variable.retained && !variable.exported && !variable.seenByEval && !variable.irregular;
  return variables.length > 0 && variables.every(isRemovable) ? variables : undefined;
}

/** The variables that live code refers to, and the nodes whose statements may hold a declaration to remove. */
function findLive(program: t.Program, jsxFactories: string[]): { live: Set<Variable>; owners: Set<t.Node> } {
  const live = new Set<Variable>();
  const owners = new Set<t.Node>();
  const pendingDeclarations = new Map<Variable, t.Node[]>();
  const roots = new Set<t.Node>([program]);
  const visit = (node: t.Node, owner: t.Node | undefined): void => {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const variable = variableOf(node);
      if (!variable || live.has(variable) || (hasFlag(node, Flag.Binding) && !jsxFactories.includes(variable.name)))
        return;
      live.add(variable);
      for (const declaration of pendingDeclarations.get(variable) ?? []) roots.add(declaration);
      return;
    }
    const variables = owner && removableBy(node);
    if (!variables) {
      // A declaration in the head of a loop is no statement, and stays.
      return eachChild(node, (child, key) =>
        visit(child, key === 'declarations' ? owner : key === 'init' || key === 'left' ? undefined : node),
      );
    }
    owners.add(owner);
    if (variables.some((variable) => live.has(variable) || jsxFactories.includes(variable.name))) roots.add(node);
    for (const variable of variables)
      pendingDeclarations.set(variable, [...(pendingDeclarations.get(variable) ?? []), node]);
  };
  for (const root of roots) visit(root, undefined);
  return { live, owners };
}

/** Filters a list of statements. Comments that are not about a removed statement move to the next one. */
export function withoutRemoved(
  list: t.Node[],
  survives: (node: t.Node) => boolean,
  marks: ReadonlySet<string>,
  parent: t.Node,
): t.Node[] {
  const removed = new Set(list.filter((node) => !survives(node)));
  if (removed.size === 0) return list;
  const names = new Set([...removed].map((node) => node.type === 'FunctionDeclaration' && node.id?.name));
  const kept: t.Node[] = [];
  let orphans: t.Comment[] = [];
  for (const node of list) {
    if (removed.has(node) || (node.type === 'TSDeclareFunction' && names.has(node.id?.name))) {
      orphans.push(...commentsThatStay(node, marks, parent.type === 'Program' && node === list[0]));
    } else {
      if (orphans.length > 0) node.leadingComments = [...orphans, ...(node.leadingComments ?? [])];
      orphans = [];
      kept.push(node);
    }
  }
  const last = kept.at(-1);
  if (last && orphans.length > 0) last.trailingComments = [...(last.trailingComments ?? []), ...orphans];
  else if (orphans.length > 0) parent.innerComments = orphans;
  return kept;
}

/** The comments that outlive a removed statement. Those directly above it go too, except at the top of the file. */
function commentsThatStay(node: t.Node, marks: ReadonlySet<string>, isFirst: boolean): t.Comment[] {
  const leading = node.leadingComments ?? [];
  let firstAdjacent = leading.length;
  for (
    let line = node.loc?.start.line ?? 0;
    firstAdjacent > 0 && (leading[firstAdjacent - 1].loc?.end.line ?? line) >= line - 1;
  ) {
    line = leading[--firstAdjacent].loc?.start.line ?? line;
  }
  const isMark = (comment: t.Comment): boolean =>
    isInlineMark(comment) ||
    isNoSideEffectsAnnotation(comment) ||
    (comment.type === 'CommentBlock' && marks.has(comment.value.trim()));
  const isImport = node.type === 'ImportDeclaration';
  const staying = [
    ...leading.filter(
      (comment, index) =>
        isAboutTheFile(comment) || ((isFirst || isImport || index < firstAdjacent) && !isMark(comment)),
    ),
    ...(node.trailingComments ?? []).filter(({ loc }) => loc?.start.line !== node.loc?.end.line),
  ];
  // Drop the other comments: the parser has also attached them to any directive above, which would print them.
  for (const comment of leading) if (!staying.includes(comment)) dropComment(comment);
  return staying;
}
