// A comment that describes tagged code goes with it, or it would describe what comes next.
//
//     /* @__PURE__ */
//     trace(); // [DEBUG/]        →        save();
//     save();
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { isAboutTheFile } from '@inline/core/steps';
import { holds, holdsOneEnd, type Range, type Span } from './spans';

const ABOUT_WHAT_FOLLOWS =
  /[@#](__\w+__|(no)?inline|flatten|assume|ts-expect-error|ts-ignore)\b|ignore (next|if|else)|disable-next-line/;
/** Another plugin in the config may have tags of its own. */
const HOLDS_TAG = /\/\s*\]|^[\s/*]*\[/;

interface Parsed {
  text: string;
  comments: Range[];
  /** Undefined if the text only parses once its tags are applied. */
  tree: t.File | undefined;
}

/** The comments that `spans` leave with nothing to describe, as further spans. */
export function findOrphans({ text, comments, tree }: Parsed, spans: Span[], types: typeof Babel.types): Span[] {
  const spanAt = (at: number): Span | undefined => spans.find((span) => holds(span, at));
  const outermost = new Map<t.Node['start'], t.Node>();
  for (const statement of tree?.program.body ?? [])
    types.traverseFast(statement, (node) => {
      if (!outermost.has(node.start)) outermost.set(node.start, node);
    });
  // A function that only loses its `export`, or a decorator, is still what the comment is about.
  const survives = (node: t.Node | undefined): boolean =>
    !!node && !types.isExpression(node) && node.type !== 'ExpressionStatement' && !spanAt(node.end! - 1);

  const orphans: Span[] = [];
  const space = /\s*/y;
  /** For the start of each comment, the span that takes the code after it. */
  const takers = new Map<number, Span | undefined>();
  for (const comment of comments.toReversed()) {
    space.lastIndex = comment.end;
    space.test(text);
    const next = space.lastIndex;
    const taker = takers.has(next) ? takers.get(next) : survives(outermost.get(next)) ? undefined : spanAt(next);
    const own = spans.filter((span) => span.start < comment.end && comment.start < span.end);
    // Code that a tag puts in, or uncomments, is there to be described.
    const isCode = own.some((span) => span.code !== '' || !holds(span, comment.start) || holdsOneEnd(span, comment));
    const isOrphaned = taker?.code === '' && !isCode;
    takers.set(comment.start, isOrphaned ? taker : undefined);
    if (
      isOrphaned &&
      own.length === 0 &&
      describesNext(text.slice(comment.start, comment.end), text.slice(comment.end, next))
    )
      orphans.push({ start: comment.start, end: comment.end, tag: taker.tag, code: '' });
  }
  return orphans;
}

/** Any block comment may be a mark, by the option `comment`. One that stands apart is more likely a heading. */
function describesNext(comment: string, gap: string): boolean {
  if (HOLDS_TAG.test(comment)) return false;
  if (ABOUT_WHAT_FOLLOWS.test(comment)) return true;
  return comment.startsWith('/*') && !isAboutTheFile({ value: comment.slice(2) }) && !/\n\s*\n/.test(gap);
}
