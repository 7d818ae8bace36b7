// Assumptions: optimisations that are off unless the user turns them on, for a file, a function or a loop.
import type * as t from '@babel/types';
import { ASSUMED, Flag, flagsOf, setFlags } from '../ast/annotations';
import { isFunction, isLoop, isWrapper, withoutExport } from '../ast/nodes';
import { hasTag, meansTag, type Tag } from '../ast/tags';
import { eachChild, walk } from '../ast/walk';

export const ASSUMPTIONS = {
  plainData: Flag.PlainReads | Flag.PlainConversions,
  finalMethods: Flag.FinalMethods,
};

export type Assumption = keyof typeof ASSUMPTIONS;

export function isAssumption(name: unknown): name is Assumption {
  return typeof name === 'string' && Object.hasOwn(ASSUMPTIONS, name);
}

export function flagsFor(names: readonly Assumption[] = []): number {
  return names.reduce((flags, name) => flags | ASSUMPTIONS[name], 0);
}

/** Whether these flags have both halves of `plainData`. */
export function isPlain(flags: number): boolean {
  return (flags & ASSUMPTIONS.plainData) === ASSUMPTIONS.plainData;
}

const TAG = /(?<![\w@])@assume[ \t]+([\w$]+(?:[ \t,]+[\w$]+)*)/g;

/** The node types whose leading comments also apply to the functions inside, as in `const Row = memo(() => …)`. */
const HOLDER =
  /^(Export\w+Declaration|VariableDeclarat(ion|or)|\w+Property|(Expression|Return)Statement|(Assignment|Call)Expression|Class(Declaration|Expression|Body))$/;

/**
 * Flags each node with `everywhere`, plus what `flagsIn` returns for each block comment with the tag that stands before
 * a function or a loop around the node.
 */
export function flagTagged(
  program: t.Program,
  tag: Tag,
  everywhere: number,
  flagsIn: (comment: t.Comment, marked: t.Node) => number,
): void {
  const visit = (node: t.Node, outer: number, held: t.Comment[]): void => {
    const comments = withCommentsOf('key' in node ? node.key : undefined, withCommentsOf(node, held));
    let flags = outer;
    // A comment before a loop is often prose about the code, so there the tag must stand by itself.
    const applies = isFunction(node) ? hasTag : isLoop(node) ? meansTag : undefined;
    for (const comment of applies ? comments : [])
      if (comment.type === 'CommentBlock' && applies!(comment, tag)) flags |= flagsIn(comment, node);
    if (flags) setFlags(node, flags);
    const passed =
      comments.length === 0 || HOLDER.test(node.type) || isWrapper(node) || labelsLoop(node) ? comments : [];
    // A comment on an overload signature is passed on to the implementation that follows.
    let pending = passed;
    eachChild(node, (child) => {
      const isSignature = /^TSDeclare(Function|Method)$/.test(withoutExport(child).type);
      visit(child, flags, pending);
      pending = isSignature ? withCommentsOf(child, pending) : passed;
    });
  };
  visit(program, everywhere, []);
}

function labelsLoop(node: t.Node): boolean {
  return node.type === 'LabeledStatement' && (isLoop(node.body) || labelsLoop(node.body));
}

function withCommentsOf(node: t.Node | undefined, comments: t.Comment[]): t.Comment[] {
  return node?.leadingComments ? [...comments, ...node.leadingComments] : comments;
}

/**
 * Flags each node with the assumptions in force there. `found` is called for each `@assume` that is in its place, with
 * its first name if that is no assumption.
 */
export function flagAssumptions(
  program: t.Program,
  everywhere: number,
  found: (comment: t.Comment, marked: t.Node, unknownName: string | undefined) => void,
): void {
  flagTagged(program, 'assume', everywhere, (comment, marked) => {
    let assumed = 0;
    for (const [, list] of comment.value.matchAll(TAG)) {
      // The list ends at the first word that names no assumption. The rest is prose.
      const words = list.split(/[\s,]+/);
      const end = words.findIndex((word) => !isAssumption(word));
      found(comment, marked, end === 0 && meansTag(comment, 'assume') ? words[0] : undefined);
      assumed |= flagsFor(words.slice(0, end < 0 ? undefined : end) as Assumption[]);
    }
    return assumed;
  });
}

/** Copies the assumption flags and `Flag.Flatten` from a site to all the code that is pasted there. */
export function inheritFlags(statements: t.Node[], site: t.Node): void {
  const flags = flagsOf(site) & (ASSUMED | Flag.Flatten);
  if (flags) for (const statement of statements) walk(statement, (node) => void setFlags(node, flags));
}
