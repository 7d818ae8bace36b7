// The shortcuts that are off unless the user asks, for a file or for one function.
import type * as t from '@babel/types';
import { ASSUMED, Flag, flagsOf, setFlags } from './ast/annotations';
import { isFunction, isWrapper } from './ast/nodes';
import { eachChild, walk } from './ast/walk';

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

/** The nodes whose comments may be about the function that they hold. */
const HOLDER = /^(Export\w+Declaration|VariableDeclarat(ion|or)|\w+Property|ExpressionStatement|AssignmentExpression)$/;

/** Flags each node with what is assumed where it stands. `mistaken` hears of a tag that names no assumption. */
export function flagAssumptions(
  program: t.Program,
  everywhere: number,
  mistaken: (name: string, fn: t.Node) => void,
): void {
  const visit = (node: t.Node, outer: number, held: t.Comment[]): void => {
    const comments = node.leadingComments ? [...held, ...node.leadingComments] : held;
    let assumed = outer;
    for (const { value } of isFunction(node) ? comments.filter(({ type }) => type === 'CommentBlock') : []) {
      for (const [, list] of value.matchAll(TAG)) {
        // What follows the names is prose.
        const words = list.split(/[\s,]+/);
        const end = words.findIndex((word) => !isAssumption(word));
        if (end === 0) mistaken(words[0], node);
        assumed |= flagsFor(words.slice(0, end < 0 ? undefined : end) as Assumption[]);
      }
    }
    if (assumed) setFlags(node, assumed);
    const passed = comments.length === 0 || HOLDER.test(node.type) || isWrapper(node) ? comments : [];
    eachChild(node, (child) => visit(child, assumed, passed));
  };
  visit(program, everywhere, []);
}

/** What is assumed at a site also holds for what is pasted there. */
export function inheritAssumptions(statements: t.Node[], site: t.Node): void {
  const assumed = flagsOf(site) & ASSUMED;
  if (assumed) for (const statement of statements) walk(statement, (node) => void setFlags(node, assumed));
}
