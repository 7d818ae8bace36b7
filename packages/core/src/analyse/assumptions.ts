// Assumptions: optimisations that are off unless the user turns them on, for a file or for one function.
import type * as t from '@babel/types';
import { ASSUMED, Flag, flagsOf, setFlags } from '../ast/annotations';
import { isFunction, isWrapper, withoutExport } from '../ast/nodes';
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

const TAG = /(?<![\w@])@assume[ \t]+([\w$]+(?:[ \t,]+[\w$]+)*)/g;

/** The node types whose leading comments also apply to the functions inside, as in `const Row = memo(() => …)`. */
const HOLDER =
  /^(Export\w+Declaration|VariableDeclarat(ion|or)|\w+Property|(Expression|Return)Statement|(Assignment|Call)Expression|Class(Declaration|Expression|Body))$/;

/** Flags each node with `everywhere`, plus what `flagsIn` returns for the block comments of its enclosing functions. */
export function flagFunctions(
  program: t.Program,
  everywhere: number,
  flagsIn: (comment: string, fn: t.Node) => number,
): void {
  const visit = (node: t.Node, outer: number, held: t.Comment[]): void => {
    const comments = withCommentsOf('key' in node ? node.key : undefined, withCommentsOf(node, held));
    let flags = outer;
    for (const { type, value } of isFunction(node) ? comments : [])
      if (type === 'CommentBlock') flags |= flagsIn(value, node);
    if (flags) setFlags(node, flags);
    const passed = comments.length === 0 || HOLDER.test(node.type) || isWrapper(node) ? comments : [];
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

function withCommentsOf(node: t.Node | undefined, comments: t.Comment[]): t.Comment[] {
  return node?.leadingComments ? [...comments, ...node.leadingComments] : comments;
}

/** Flags each node with the assumptions in force there. `mistaken` is called for an `@assume` with an unknown name. */
export function flagAssumptions(
  program: t.Program,
  everywhere: number,
  mistaken: (name: string, fn: t.Node) => void,
): void {
  flagFunctions(program, everywhere, (comment, fn) => {
    let assumed = 0;
    for (const [, list] of comment.matchAll(TAG)) {
      // The list ends at the first word that names no assumption. The rest is prose.
      const words = list.split(/[\s,]+/);
      const end = words.findIndex((word) => !isAssumption(word));
      if (end === 0) mistaken(words[0], fn);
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
