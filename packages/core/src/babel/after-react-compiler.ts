import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { clone } from '../ast/clone';
import { headOf, isCall, isFunction, isLoop, isPlainFunction, unwrap, withoutExport } from '../ast/nodes';
import { eachChild, mapChildren, walk } from '../ast/walk';
import { attachLooseComments } from './loose-comments';

type Position = t.Node['loc'];

/** Call this before React Compiler runs, and the result after, to make its output fit for the engine. */
export function followReactCompiler(file: Babel.BabelFile): () => void {
  const restoreMarks = saveMarks(file);
  return () => {
    unshare(file.ast.program, new Set());
    restoreMarks();
  };
}

/**
 * Clones each node that appears twice in the tree, since the engine keeps its facts on the nodes. React Compiler uses
 * one node for a variable's declaration and its assignments.
 */
function unshare(node: t.Node, seen: Set<t.Node>): t.Node {
  if (seen.has(node)) return clone(node);
  seen.add(node);
  // React Compiler folds `-0` to a literal that is printed as 0, so give the literal that value too.
  if (node.type === 'NumericLiteral' && node.value === 0) node.value = 0;
  mapChildren(node, (child) => unshare(child, seen));
  return node;
}

/**
 * Saves the block comments of calls, functions and loops, since React Compiler drops them, and our marks with them. The
 * returned function puts them back, matching nodes by source position. The restored comments are not printed.
 */
function saveMarks({ ast, code }: Babel.BabelFile): () => void {
  if (!ast.comments?.some(({ type }) => type === 'CommentBlock')) return () => {};
  attachLooseComments(ast, code);
  const saved = new Map<Position, t.Comment[]>();
  const written = new Set<t.Node>();
  const enclosing = new Map<Position, Position>();

  const save = (node: t.Node, inherited: t.Comment[], fn: Position): void => {
    const comments = [...inherited, ...(node.leadingComments ?? []).filter(({ type }) => type === 'CommentBlock')];
    const isCarrier = takesMarks(node);
    const target = commentTargetOf(node);
    if (isCarrier) written.add(node);
    if (isCarrier && !target && comments.length > 0) saved.set(node.loc, comments);
    enclosing.set(node.loc, fn);
    eachChild(node, (child) => save(child, child === target ? comments : [], isFunction(node) ? node.loc : fn));
  };
  save(ast.program, [], undefined);

  // A function that React Compiler moved out of its component has no position, so find it from the code inside.
  const positionOf = (node: t.Node): Position => {
    if (node.type !== 'FunctionDeclaration' || !/^_temp\d*$/.test(node.id?.name ?? '')) return node.loc;
    let position: Position;
    walk(node.body, ({ loc }) => !(position ??= loc && enclosing.get(loc)));
    return position;
  };
  return () =>
    walk(ast.program, (node) => {
      const comments = takesMarks(node) && !written.has(node) && saved.get(positionOf(node));
      if (comments)
        node.leadingComments = [
          ...(node.leadingComments ?? []),
          ...comments.map((comment) => ({ ...comment, ignore: true })),
        ];
    });
}

function takesMarks(node: t.Node): boolean {
  return isCall(node) || isPlainFunction(node) || isLoop(node);
}

/** The child that a comment before `node` is really about: the function that it declares, or its first call. */
function commentTargetOf(node: t.Node): t.Node | undefined {
  if (withoutExport(node) !== node) return withoutExport(node);
  if (node.type === 'LabeledStatement') return node.body;
  if (node.type === 'VariableDeclaration') return node.declarations[0];
  if (node.type === 'VariableDeclarator')
    return node.init && isPlainFunction(unwrap(node.init)) ? node.init : undefined;
  const head = headOf(node);
  return !isCall(node) || startsWithCall(head) ? head : undefined;
}

function startsWithCall(node: t.Node | undefined): boolean {
  return node !== undefined && (isCall(node) || startsWithCall(headOf(node)));
}
