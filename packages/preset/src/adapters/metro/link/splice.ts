// Puts pieces of compiled modules, with their mappings, into printed code. That is much faster than printing them.
import type * as t from '@babel/types';
import type { SourceMapSegment } from '@jridgewell/trace-mapping';

export interface MappedCode {
  code: string;
  sources: (string | null)[];
  names: string[];
  mappings: SourceMapSegment[][];
}

/** A node of a compiled module, whose `loc` is still its place in that. */
export interface Piece {
  module: MappedCode;
  node: t.Node;
}

export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/;

/** Replaces each `marker` that a number follows by the piece with that index. */
export function splice(printed: MappedCode, marker: string, pieces: Piece[]): MappedCode {
  const [sources, names] = [new Table(printed.sources), new Table(printed.names)];
  const parts: string[] = [];
  const mappings: SourceMapSegment[][] = [[]];
  let column = 0;

  /** Appends the text between two columns of one line. */
  const append = (from: MappedCode, line: number, text: string, start: number): void => {
    const segments = from.mappings[line] ?? [];
    for (let at = firstFrom(segments, start); at < segments.length && segments[at][0] < start + text.length; at++) {
      const moved = [...segments[at]] as SourceMapSegment;
      moved[0] += column - start;
      if (moved.length !== 1) moved[1] = sources.indexOf(from.sources[moved[1]]);
      if (moved.length === 5) moved[4] = names.indexOf(from.names[moved[4]]);
      mappings.at(-1)!.push(moved);
    }
    parts.push(text);
    column += text.length;
  };
  const appendLines = (text: string, appendLine: (line: string, index: number) => void): void =>
    text.split(new RegExp(`(${LINE_BREAK.source})`)).forEach((part, index) => {
      if (index % 2 === 0) return appendLine(part, index / 2);
      parts.push(part);
      mappings.push([]);
      column = 0;
    });

  appendLines(printed.code, (text, line) => {
    let start = 0;
    for (const { 0: found, 1: number, index } of text.matchAll(new RegExp(`${marker}(\\d+)`, 'g'))) {
      append(printed, line, text.slice(start, index), start);
      start = index + found.length;
      const { module, node } = pieces[Number(number)];
      const first = node.loc!.start;
      appendLines(module.code.slice(node.start!, node.end!), (part, at) =>
        append(module, first.line - 1 + at, part, at === 0 ? first.column : 0),
      );
    }
    append(printed, line, text.slice(start), start);
  });
  return { code: parts.join(''), sources: sources.items, names: names.items, mappings };
}

/** The text of a module without those of `pieces` that are its own. */
export function withoutPieces(module: MappedCode, pieces: Piece[]): string {
  const nodes = pieces
    .flatMap((piece) => (piece.module === module ? piece.node : []))
    .sort((a, b) => a.start! - b.start!);
  return [0, ...nodes.map(({ end }) => end!)]
    .map((from, at) => module.code.slice(from, nodes[at]?.start ?? undefined))
    .join('');
}

/** The index of the first segment at or after a column. */
export function firstFrom(segments: readonly SourceMapSegment[], column: number): number {
  let [low, high] = [0, segments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (segments[middle][0] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Table<Item> {
  readonly items: Item[];
  private readonly indexes: Map<Item, number>;

  constructor(items: Item[]) {
    this.items = [...items];
    this.indexes = new Map(items.map((item, index) => [item, index]));
  }

  indexOf(item: Item): number {
    if (!this.indexes.has(item)) this.indexes.set(item, this.items.push(item) - 1);
    return this.indexes.get(item)!;
  }
}
