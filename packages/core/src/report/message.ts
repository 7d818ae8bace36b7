import type * as t from '@babel/types';
import { describe, type Circumstance, type Code } from './catalogue';

/** In a code frame, longer lines, as in minified code, are cut to this width around the reported column. */
const MAX_WIDTH = 160;
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

interface Context {
  /** Where the code is written, if it was pasted from another file. */
  copiedFrom?: t.SourceLocation | null;
  circumstances?: Circumstance[];
}

/** Writes messages about one file. */
export class Messages {
  private lines: string[] | undefined;

  constructor(
    private readonly filename?: string,
    private readonly code?: string,
  ) {}

  write(
    code: Code,
    name: string,
    detail: string | undefined,
    loc?: t.SourceLocation | null,
    { copiedFrom, circumstances }: Context = {},
  ): string {
    const { cause, advice } = describe(code, name, detail, circumstances);
    const origin =
      copiedFrom && `  in code from ${copiedFrom.filename}:${copiedFrom.start.line}:${copiedFrom.start.column + 1}`;
    const place = loc ? `  at ${this.filename ?? 'unknown file'}:${loc.start.line}:${loc.start.column + 1}` : undefined;
    return [`[${code}] ${cause}`, place, origin, loc && this.frame(loc), advice].filter(Boolean).join('\n');
  }

  private frame({ start, end }: t.SourceLocation): string | undefined {
    if (!this.code) return undefined;
    const { codeFrameColumns } = require('@babel/code-frame') as typeof import('@babel/code-frame');
    this.lines ??= this.code.split(LINE_BREAK);
    const first = Math.max(1, start.line - 2);
    const cut =
      start.column > MAX_WIDTH / 2 && this.lines[start.line - 1]?.length > MAX_WIDTH ? start.column - MAX_WIDTH / 2 : 0;
    const text = this.lines.slice(first - 1, start.line + 2).map((line) => line.slice(cut, cut + MAX_WIDTH));
    const column = start.column - cut + 1;
    const lastColumn = end.line === start.line ? Math.min(end.column - cut, MAX_WIDTH) + 1 : column + 1;
    const marked = { start: { line: start.line, column }, end: { line: start.line, column: lastColumn } };
    const options = { startLine: first, highlightCode: false };
    return codeFrameColumns(text.join('\n'), marked, options);
  }
}

/** An error about the user's code or config. It has no stack trace, which would be of no use to them. */
export function userError(message: string): Error {
  const error = new Error(message);
  error.stack = `Error: ${message}`;
  return error;
}
