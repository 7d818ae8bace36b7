// A comment on removed code is removed too. Left behind, it would apply to the next statement.
//
//     /* @__PURE__ */
//     trace(); // [DEBUG/]        →        save();
//     save();
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { isAboutTheFile } from '@inline/core/steps';
import { includes, includesOneEnd, overlapping, rangeAt, type Range } from './ranges';
import type { Span } from './spans';

const ABOUT_WHAT_FOLLOWS =
  /[@#](__\w+__|(no)?inline|flatten|assume|ts-expect-error|ts-ignore)\b|ignore (next|if|else)|disable-next-line/;
/** Another plugin in the config may have tags of its own. */
const LOOKS_LIKE_TAG = /\/\s*\]|^[\s/*]*\[/;

interface Parsed {
  text: string;
  comments: Range[];
  /** Undefined if the text only parses once its tags are applied. */
  tree: t.File | undefined;
}

/** Returns a span for each comment that describes code which `spans` remove. */
export function findOrphans({ text, comments, tree }: Parsed, spans: Span[], types: typeof Babel.types): Span[] {
  const outermost = new Map<t.Node['start'], t.Node>();
  for (const statement of tree?.program.body ?? [])
    types.traverseFast(statement, (node) => {
      if (!outermost.has(node.start)) outermost.set(node.start, node);
    });
  // A declaration that only loses its `export` or a decorator keeps its comment.
  const survives = (node: t.Node | undefined): boolean =>
    !!node && !types.isExpression(node) && node.type !== 'ExpressionStatement' && !rangeAt(spans, node.end! - 1);

  const orphans: Span[] = [];
  const space = /\s*/y;
  /** By the start of each comment: the span that removes the code after it. */
  const removers = new Map<number, Span | undefined>();
  for (const comment of comments.toReversed()) {
    space.lastIndex = comment.end;
    space.test(text);
    const next = space.lastIndex;
    const atNext = survives(outermost.get(next)) ? undefined : rangeAt(spans, next);
    const remover = removers.has(next) ? removers.get(next) : atNext;
    const own = overlapping(spans, comment);
    // If a tag replaces or uncomments this comment, the comments before it still have code to describe.
    const becomesCode = own.some(
      (span) => span.code !== '' || !includes(span, comment.start) || includesOneEnd(span, comment),
    );
    const isOrphaned = remover?.code === '' && !becomesCode;
    removers.set(comment.start, isOrphaned ? remover : undefined);
    if (
      isOrphaned &&
      own.length === 0 &&
      describesNext(text.slice(comment.start, comment.end), text.slice(comment.end, next))
    )
      orphans.push({ start: comment.start, end: comment.end, tag: remover.tag, code: '' });
  }
  return orphans;
}

/**
 * Whether a comment describes the code after it. Any block comment may, since the option `comment` can make it a mark.
 * One with a blank line after it is more likely a heading.
 */
function describesNext(comment: string, gap: string): boolean {
  if (LOOKS_LIKE_TAG.test(comment)) return false;
  if (ABOUT_WHAT_FOLLOWS.test(comment)) return true;
  return comment.startsWith('/*') && !isAboutTheFile({ value: comment.slice(2) }) && !/\n\s*\n/.test(gap);
}
