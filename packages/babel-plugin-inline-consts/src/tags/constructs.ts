// What tags take may be any part of a construct, such as an `else`, so long as brackets and commas still pair up.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import type { Fail, Span } from './spans';

const TEXTS = /^(StringLiteral|StringLiteralTypeAnnotation|DirectiveLiteral|RegExpLiteral|TemplateElement|JSXText)$/;

/** A text that parses with its tags in it. */
export class Constructs {
  /** With its comments blanked, and a letter for each character of its literals. */
  private readonly code: string;

  constructor(text: string, ast: t.File, types: typeof Babel.types) {
    const characters = text.split('');
    types.traverseFast(ast, ({ type, start, end }) => {
      if (TEXTS.test(type)) characters.fill('x', start!, end!);
    });
    for (const { start, end } of ast.comments ?? []) characters.fill(' ', start, end);
    this.code = characters.join('');
  }

  /** Fails if the spans take one of two brackets. Gives them with the commas that they would leave over. */
  check(spans: Span[], fail: Fail): Span[] {
    const opened: { bracket: string; span: Span | undefined }[] = [];
    const around = new Map<Span, string | undefined>();
    let next = 0;
    // In JSX a comment comes in braces of its own.
    for (const { 0: bracket, index } of this.code
      .replace(/\{\s*\}/g, (pair) => ' '.repeat(pair.length))
      .matchAll(/[()[\]{}]/g)) {
      for (; next < spans.length && spans[next].end <= index; next++) around.set(spans[next], opened.at(-1)?.bracket);
      const span = spans.at(next) && spans[next].start <= index ? spans[next] : undefined;
      if ('([{'.includes(bracket)) opened.push({ bracket, span });
      else {
        const partner = opened.pop();
        const lone = partner && !partner.span !== !span ? (span ?? partner.span) : undefined;
        if (lone)
          fail(
            'TAG_CUTS',
            lone.tag,
            `cuts through a construct: it takes only one half of \`${partner!.bracket} … ${bracket}\``,
          );
      }
    }
    // In an array the comma leaves a hole.
    return spans.map((span) => (span.code === '' && around.get(span) !== '[' ? this.withSpareComma(span) : span));
  }

  /** An argument or a property that stands between two commas takes one with it. */
  private withSpareComma(span: Span): Span {
    const comma = /\s*,/y;
    comma.lastIndex = span.end;
    if (!comma.test(this.code)) return span;
    return /[,({]/.test(this.code.slice(0, span.start).trimEnd().slice(-1)) ? { ...span, end: comma.lastIndex } : span;
  }
}
