import type * as t from '@babel/types';
import { lastIndexFrom, type Range } from './ranges';
import type { Span } from './spans';

const END_OF_LINE = /[ \t]*(?:\r?\n|$)/y;

const linesIn = (text: string): number => text.split('\n').length;

/** The range of an edited text that has replaced `from`. */
interface Edit extends Range {
  from: Range;
}

/** A text that can map its offsets back through its edits, to the file as it was written. */
export class Draft {
  private lines: { start: number }[] | undefined;

  constructor(
    readonly text: string,
    private readonly previous?: { draft: Draft; edits: Edit[] },
  ) {}

  with(spans: Span[]): Draft {
    let [text, at] = ['', 0];
    const edits = spans.map((from) => {
      text += this.text.slice(at, from.start);
      const start = text.length;
      // A space keeps the words on either side apart.
      text += from.code || ' ';
      at = from.end;
      // Pad with line breaks, to keep line numbers for tools that get no source map. This is not done if code follows
      // on the line, since a line break can end a statement.
      END_OF_LINE.lastIndex = at;
      if (END_OF_LINE.test(this.text))
        text += '\n'.repeat(Math.max(0, linesIn(this.text.slice(from.start, at)) - linesIn(from.code)));
      return { from, start, end: text.length };
    });
    return new Draft(text + this.text.slice(at), { draft: this, edits });
  }

  /** Where a range is in the written file. Replacement code maps to the whole span that it replaced. */
  origin({ start, end }: Range): t.SourceLocation {
    if (!this.previous) return { start: this.positionAt(start), end: this.positionAt(end) } as t.SourceLocation;
    const { draft, edits } = this.previous;
    const beforeEdits = (offset: number, side: keyof Range): number => {
      const edit = edits[lastIndexFrom(edits, side === 'end' ? offset - 1 : offset)] as Edit | undefined;
      if (!edit) return offset;
      return offset < edit.end ? edit.from[side] : edit.from.end + offset - edit.end;
    };
    return draft.origin({ start: beforeEdits(start, 'start'), end: beforeEdits(end, 'end') });
  }

  private positionAt(index: number): t.SourceLocation['start'] {
    this.lines ??= [
      { start: 0 },
      ...[...this.text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => ({ start: end.index + end[0].length })),
    ];
    const line = lastIndexFrom(this.lines, index);
    return { line: line + 1, column: index - this.lines[line].start, index };
  }
}
