// Finds what the tags in a file's comments stand for. The forms are those of pre-proc.

export interface Range {
  start: number;
  end: number;
}

/** A tag as it is written, such as `[DEBUG/]`. */
export interface Tag extends Range {
  text: string;
}

/** A part of the text, and the code that takes its place. */
export interface Span extends Range {
  tag: Tag;
  code: string;
}

export type Fail = (code: 'TAG_UNPAIRED' | 'TAG_CUTS', tag: Tag, detail: string) => never;

export interface TagOptions {
  /** The code for each tag's name. */
  tags: ReadonlyMap<string, string>;
  /** A pair does not count in a comment that starts with `/**` or `///`. */
  ignoresDocComments?: boolean;
}

const BRACKETS = /\[([^[\]]*)\]/g;
const SPACE = /^\s*$/;
const SPACE_OF_DOC_COMMENT = /^\/?[\s*]*$/;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The spans come in order, without those that are inside another. */
export function findSpans(
  text: string,
  comments: Range[],
  { tags: codeFor, ignoresDocComments }: TagOptions,
  fail: Fail,
): Span[] {
  const spans: Span[] = [];
  const blank = ignoresDocComments ? SPACE : SPACE_OF_DOC_COMMENT;
  const open = new Map<string, { comment: Range; tag: Tag }>();
  for (const comment of comments.flatMap((each) => [each, ...lineCommentsIn(text, each)])) {
    const isBlock = text[comment.start + 1] === '*';
    const content = text.slice(comment.start + 2, isBlock ? comment.end - 2 : comment.end);
    for (const { 0: written, 1: inside, index } of content.matchAll(BRACKETS)) {
      const [isLine, isClosing] = [inside.trim().endsWith('/'), inside.trim().startsWith('/')];
      const name = inside
        .trim()
        .slice(Number(isClosing), isLine ? -1 : undefined)
        .trim();
      const code = codeFor.get(name);
      if (code === undefined || (isLine && isClosing)) continue;
      const start = comment.start + 2 + index;
      const tag = { text: written, start, end: start + written.length };
      if (isLine) spans.push({ ...lineAround(text, tag), tag, code });
      // Only as a comment of its own, so that `@param [DEBUG]` is none.
      else if (!blank.test(isBlock ? content.replace(written, '') : content.slice(0, index))) continue;
      else if (!isClosing && open.has(name)) fail('TAG_UNPAIRED', open.get(name)!.tag, 'closed');
      else if (!isClosing) open.set(name, { comment, tag });
      else {
        const opening = open.get(name) ?? fail('TAG_UNPAIRED', tag, 'opened');
        spans.push({ start: opening.comment.start, end: comment.end, tag: opening.tag, code });
        open.delete(name);
      }
    }
  }
  for (const { tag } of open.values()) fail('TAG_UNPAIRED', tag, 'closed');
  return outermost(spans, fail);
}

export function holds({ start, end }: Range, at: number): boolean {
  return start <= at && at < end;
}

export function holdsOneEnd(span: Range, comment: Range): boolean {
  return holds(span, comment.start) !== holds(span, comment.end - 1);
}

/** A pair of tags may take one end of a block comment, and so uncomment the rest. */
function lineCommentsIn(text: string, { start, end }: Range): Range[] {
  const found = text[start + 1] === '*' ? text.slice(start, end - 2).matchAll(/\/\/[ \t]*\[.*/g) : [];
  return [...found].map(({ 0: line, index }) => ({ start: start + index, end: start + index + line.length }));
}

function lineAround(text: string, { start, end }: Range): Range {
  while (start > 0 && !LINE_BREAK.test(text[start - 1])) start--;
  while (end < text.length && !LINE_BREAK.test(text[end])) end++;
  return { start, end };
}

function outermost(spans: Span[], fail: Fail): Span[] {
  const kept: Span[] = [];
  // Of two on one line, the one that is replaced counts.
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end || b.code.length - a.code.length)) {
    const last = kept.at(-1);
    if (!last || span.start >= last.end) kept.push(span);
    else if (span.end <= last.end) continue;
    // The line on which a pair of tags ends.
    else if (span.code === '' && last.code === '' && (isLineTag(span) || isLineTag(last))) last.end = span.end;
    else fail('TAG_CUTS', span.tag, `overlaps \`${last.tag.text}\``);
  }
  return kept;
}

function isLineTag({ tag }: Span): boolean {
  return /\/\s*\]$/.test(tag.text);
}
