import type * as t from '@babel/types';
import type { Range, Span } from './spans';

const END_OF_LINE = /[ \t]*(?:\r?\n|$)/y;

const linesIn = (text: string): number => text.split('\n').length;

/** A text that has been edited, and that knows where each part of it was written. */
export class Draft {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    private readonly before?: { draft: Draft; edits: { from: Range; to: Range }[]; starts: number[] },
  ) {}

  with(spans: Span[]): Draft {
    let [text, at] = ['', 0];
    const edits = spans.map((from) => {
      text += this.text.slice(at, from.start);
      const start = text.length;
      // A space keeps the words on either side apart.
      text += from.code || ' ';
      at = from.end;
      // For tools that get no source map, the lines stay where they are, unless code follows on the last.
      END_OF_LINE.lastIndex = at;
      if (END_OF_LINE.test(this.text))
        text += '\n'.repeat(Math.max(0, linesIn(this.text.slice(from.start, at)) - linesIn(from.code)));
      return { from, to: { start, end: text.length } };
    });
    return new Draft(text + this.text.slice(at), { draft: this, edits, starts: edits.map(({ to }) => to.start) });
  }

  /** Where a range was written. Code that was put in stands for all that it replaces. */
  origin({ start, end }: Range): t.SourceLocation {
    if (!this.before) return { start: this.positionAt(start), end: this.positionAt(end) } as t.SourceLocation;
    const { draft, edits, starts } = this.before;
    const earlier = (offset: number, side: keyof Range): number => {
      const edit = edits[lastAtMost(starts, side === 'end' ? offset - 1 : offset)] as (typeof edits)[0] | undefined;
      if (!edit) return offset;
      return offset < edit.to.end ? edit.from[side] : edit.from.end + offset - edit.to.end;
    };
    return draft.origin({ start: earlier(start, 'start'), end: earlier(end, 'end') });
  }

  private positionAt(index: number): t.SourceLocation['start'] {
    this.lineStarts ??= [
      0,
      ...[...this.text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => end.index + end[0].length),
    ];
    const line = lastAtMost(this.lineStarts, index);
    return { line: line + 1, column: index - this.lineStarts[line], index };
  }
}

/** The index of the last of some sorted numbers that is at most `limit`, or -1. */
function lastAtMost(sorted: number[], limit: number): number {
  let [low, high] = [-1, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
