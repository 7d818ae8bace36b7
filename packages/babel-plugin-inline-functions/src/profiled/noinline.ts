// Finds what `@noinline` marks, from the source text: under Metro's link step the comments are gone from the code.
import type * as t from '@babel/types';
import { isFunction, isNoinlineMark } from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Nesting } from './nesting';
import type { ProfiledCode } from './profiled-code';

interface Place {
  line: number;
  column: number;
}

/** A block comment that may be the mark, with the comments and spaces between it and the code. */
const COMMENT = /\/\*((?:(?!\*\/|\/\*)[^])*?noinline[^]*?)\*\/(?:\s|\/\*[^]*?\*\/|\/\/.*)*/gi;

const compare = (a: Place, b: Place): number => a.line - b.line || a.column - b.column;

/**
 * The calls that start right after a mark. Where none does, the next function. Lowering may have put others around that
 * one, so all those that start on its line are taken.
 */
export function findNoinline(
  nesting: Nesting,
  { profile, fileOf }: Pick<ProfiledCode, 'profile' | 'fileOf'>,
): Set<t.Node> {
  const marks = new Map<string, Place[]>();
  const nodes = new Map<string, t.Node[]>();
  for (const node of [
    ...nesting.calls.map((call) => call.node),
    ...[...nesting.definitions.keys()].filter(isFunction),
  ]) {
    const file = fileOf(node);
    if (node.loc && cached(marks, file, () => marksIn(profile.textOf(file) ?? '')).length > 0)
      cached(nodes, file, () => []).push(node);
  }
  const marked = [...nodes].flatMap(([file, all]) => {
    all.sort((a, b) => compare(a.loc!.start, b.loc!.start));
    return marks.get(file)!.flatMap((mark) => {
      const later = all.filter(({ loc }) => compare(loc!.start, mark) >= 0);
      const atMark = later.filter(({ loc }) => compare(loc!.start, mark) === 0);
      const functions = later.filter(isFunction);
      return atMark.length > 0 && !atMark.some(isFunction)
        ? atMark
        : functions.filter(({ loc }) => loc!.start.line === functions[0].loc!.start.line);
    });
  });
  return new Set(marked);
}

/** Where the code after each mark starts. */
function marksIn(text: string): Place[] {
  if (!/noinline/i.test(text)) return [];
  return [...text.matchAll(COMMENT)].flatMap(({ 0: whole, 1: value, index }) => {
    if (!isNoinlineMark({ type: 'CommentBlock', value })) return [];
    const lines = text.slice(0, index + whole.length).split(/\r\n?|[\n\u2028\u2029]/);
    return { line: lines.length, column: lines.at(-1)!.length };
  });
}
