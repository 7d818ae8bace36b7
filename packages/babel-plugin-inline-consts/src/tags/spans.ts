// Finds the tags in a file's comments, and the text that each one covers. The syntax is that of the package pre-proc.
import { includes, type Range } from './ranges';

/** A tag as it is written, such as `[DEBUG/]`. */
export interface Tag extends Range {
  text: string;
}

/** The text that a tag covers, and the code that replaces it, which is empty for a removal. */
export interface Span extends Range {
  tag: Tag;
  code: string;
}

export type Fail = (code: 'TAG_UNPAIRED' | 'TAG_CUTS', tag: Tag, detail: string) => never;

export interface TagOptions {
  /** The replacement code for each tag name. */
  tags: ReadonlyMap<string, string>;
  /** Ignore `[TAG]` and `[/TAG]` in comments that start with `/**` or `///`. */
  ignoresDocComments?: boolean;
}

const BRACKETS = /\[([^[\]]*)\]/g;
const SPACE = /^\s*$/;
const SPACE_OF_DOC_COMMENT = /^\/?[\s*]*$/;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** Returns the spans in source order. A span inside another is left out. */
export function findSpans(
  text: string,
  comments: Range[],
  { tags: codeFor, ignoresDocComments }: TagOptions,
  fail: Fail,
): Span[] {
  const spans: Span[] = [];
  const blank = ignoresDocComments ? SPACE : SPACE_OF_DOC_COMMENT;
  const open = new Map<string, { comment: Range; tag: Tag }>();
  let line: Range = { start: 0, end: 0 };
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
      if (isLine && !includes(line, start)) line = lineAround(text, tag);
      if (isLine) spans.push({ ...line, tag, code });
      // `[TAG]` and `[/TAG]` must start a line comment or fill a block comment. `@param [DEBUG]` is not a tag.
      else if (!blank.test(content.slice(0, index)) || (isBlock && !blank.test(content.replace(written, '')))) continue;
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

/** A `// [TAG]` inside a block comment counts, so that a pair can remove the end of that comment. */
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
  // Of two line tags on one line, a replacement wins over a removal.
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end || b.code.length - a.code.length)) {
    const last = kept.at(-1);
    if (!last || span.start >= last.end) kept.push(span);
    else if (span.end <= last.end) continue;
    // A removed line may overlap the start or the end of a removed pair. The two become one span.
    else if (span.code === '' && last.code === '' && (isLineTag(span) || isLineTag(last))) last.end = span.end;
    else fail('TAG_CUTS', span.tag, `overlaps \`${last.tag.text}\``);
  }
  return kept;
}

function isLineTag({ tag }: Span): boolean {
  return /\/\s*\]$/.test(tag.text);
}
