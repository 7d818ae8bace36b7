// A tag may remove any part of a construct, such as an `else`, as long as the brackets and commas still fit together.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { includesOneEnd, overlapping, rangeAt, type Range } from './ranges';
import type { Fail, Span } from './spans';

const TEXTS = /^(StringLiteral|StringLiteralTypeAnnotation|DirectiveLiteral|RegExpLiteral|TemplateElement|JSXText)$/;

/** Fails if the spans remove one bracket of a pair. Returns them, extended over the commas that would be left over. */
export function checkPunctuation(
  text: string,
  ast: t.File,
  spans: Span[],
  types: typeof Babel.types,
  fail: Fail,
): Span[] {
  if (spans.length === 0) return spans;
  const characters = maskLiteralsAndComments(text, ast, types);
  const inArrays = checkBrackets(characters.join(''), spans, fail);
  for (const comment of ast.comments as Range[]) {
    if (!overlapping(spans, comment).some((span) => includesOneEnd(span, comment))) continue;
    // This comment becomes code, so its commas count, except for those in `//` comments inside it.
    const code = text.slice(comment.start, comment.end).replace(/\/\/.*/g, (line) => 'x'.repeat(line.length));
    code.split('').forEach((character, index) => (characters[comment.start + index] = character));
  }
  return withSpareCommas(characters.join(''), spans, inArrays);
}

/** Keeps every offset, and leaves only the brackets and commas that are syntax: `f(")")` → `f(xxx)`. */
function maskLiteralsAndComments(text: string, ast: t.File, types: typeof Babel.types): string[] {
  const characters = text.split('');
  types.traverseFast(ast, ({ type, start, end }) => {
    if (TEXTS.test(type)) characters.fill('x', start!, end!);
  });
  for (const { start, end } of ast.comments ?? []) characters.fill(' ', start, end);
  return characters;
}

/** Fails if a span removes one bracket of a pair. Returns the spans that are directly inside `[ … ]`. */
function checkBrackets(code: string, spans: Span[], fail: Fail): Set<Span> {
  const opened: { bracket: string; span: Span | undefined }[] = [];
  const inArrays = new Set<Span>();
  let next = 0;
  // Ignore empty braces. A JSX comment is wrapped in a pair, and a tag in it covers only one of the two.
  const withoutEmptyBraces = code.replace(/\{\s*\}/g, (pair) => ' '.repeat(pair.length));
  for (const { 0: bracket, index } of withoutEmptyBraces.matchAll(/[()[\]{}]/g)) {
    for (; next < spans.length && spans[next].end <= index; next++)
      if (opened.at(-1)?.bracket === '[') inArrays.add(spans[next]);
    const span = rangeAt(spans, index);
    if ('([{'.includes(bracket)) {
      opened.push({ bracket, span });
      continue;
    }
    const partner = opened.pop();
    if (partner && !partner.span !== !span) {
      const pair = `\`${partner.bracket} … ${bracket}\``;
      fail('TAG_CUTS', (span ?? partner.span)!.tag, `cuts through a construct: it takes only one half of ${pair}`);
    }
  }
  return inArrays;
}

/**
 * Removing `b` from `f(a, b, c)` or from `{ b, c }` also removes the comma after it. In an array the comma stays, and
 * makes a hole.
 */
function withSpareCommas(code: string, spans: Span[], inArrays: Set<Span>): Span[] {
  /** The last character of the edited code so far, apart from white space. */
  let previous = '';
  let offset = 0;
  return spans.map((span, index) => {
    previous = (code.slice(offset, span.start) + span.code).trimEnd().at(-1) ?? previous;
    const mayLeaveComma = span.code === '' && /[,({]/.test(previous) && !inArrays.has(span);
    const comma = mayLeaveComma ? /^\s*,/.exec(code.slice(span.end, spans.at(index + 1)?.start)) : null;
    offset = span.end + (comma?.[0].length ?? 0);
    return { ...span, end: offset };
  });
}
