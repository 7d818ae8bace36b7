// A profile knows a line by a hash of its text, so that its sites survive edits elsewhere in the file.
import { hashOfText } from '../ast/hash';
import { LINE_BREAK } from '../report/message';
import { addTo, fileIn, siteIn, type Counts, type LineMark } from './counts';
import { splitPosition, splitTarget } from './position';

export type TextOf = (file: string) => string | undefined;

export class SourceLines {
  private readonly lines: string[];
  private readonly marks: LineMark[] = [];

  constructor(text = '') {
    this.lines = text.split(LINE_BREAK);
  }

  markOf(line: number): LineMark {
    const text = this.lines[line - 1] ?? '';
    return (this.marks[line] ??= [text.length - text.trimStart().length, hashOfText(text.trim())]);
  }

  /** The rest of the line. */
  textFrom(position: string): string {
    const [line, column] = splitPosition(position);
    return this.lines[line - 1]?.slice(column) ?? '';
  }

  /** Today's number for each recorded line that is still there. */
  find(recorded: Map<number, LineMark>): Map<number, number> {
    const twins = new Map([...recorded.values()].map(([, hash]) => [hash, [] as number[]]));
    for (let line = 1; line <= this.lines.length; line++) twins.get(this.markOf(line)[1])?.push(line);
    const wanted = [...recorded]
      .sort(([a], [b]) => a - b)
      .map(([line, [, hash]]) => ({ line, candidates: twins.get(hash)! }));

    // A line that occurs once fixes the offset for those after it. The first such line also does for those before it.
    const anchor = wanted.find(({ candidates }) => candidates.length === 1);
    let offset = anchor ? anchor.candidates[0] - anchor.line : 0;
    const found = new Map<number, number>();
    const taken = new Set<number>();
    for (const { line, candidates } of wanted) {
      const distance = (twin: number): number => Math.abs(twin - line - offset);
      const free = candidates.filter((twin) => !taken.has(twin));
      if (free.length === 0) continue;
      // Unless the line has not moved at all: an edit above the first anchor may be below this line.
      const nearest =
        found.size === 0 && free.includes(line) && !free.includes(line + offset)
          ? line
          : free.reduce((best, twin) => (distance(twin) < distance(best) ? twin : best));
      found.set(line, nearest);
      taken.add(nearest);
      offset = nearest - line;
    }
    return found;
  }

  /** Where a recorded position is today. `found` is what `find` gave. */
  move(position: string, recorded: Map<number, LineMark>, found: Map<number, number>): string | undefined {
    const [line, column] = splitPosition(position);
    const newLine = found.get(line);
    return newLine ? `${newLine}:${Math.max(0, column - recorded.get(line)![0] + this.markOf(newLine)[0])}` : undefined;
  }
}

/**
 * Moves counts onto today's text, and drops those whose line is gone. With `only`, other files keep no entries, but are
 * still read for the targets in them. The totals stay as they are.
 */
export function moveCounts(counts: Counts, textOf: TextOf, only: Iterable<string> = counts.files.keys()): Counts {
  const moved: Counts = { ...counts, files: new Map() };
  const opened = new Map<string, { today: SourceLines; found: Map<number, number> }>();
  const move = (file: string, position: string): string | undefined => {
    const recorded = counts.files.get(file)!.lines;
    if (!opened.has(file)) {
      const today = new SourceLines(textOf(file));
      opened.set(file, { today, found: today.find(recorded) });
    }
    const { today, found } = opened.get(file)!;
    const newLine = found.get(splitPosition(position)[0]);
    if (newLine) fileIn(moved, file).lines.set(newLine, today.markOf(newLine));
    return today.move(position, recorded, found);
  };

  for (const file of only) {
    const { functions, calls } = counts.files.get(file)!;
    for (const [old, weight] of functions) {
      const position = move(file, old);
      if (position) addTo(fileIn(moved, file).functions, position, weight);
    }
    for (const [old, { count, targets }] of calls) {
      const position = move(file, old);
      if (!position) continue;
      const site = siteIn(fileIn(moved, file), position);
      site.count += count;
      for (const [target, times] of targets) {
        const [home, oldStart] = splitTarget(target);
        const start = move(home, oldStart);
        if (start) addTo(site.targets, `${home}:${start}`, times);
      }
    }
  }
  return moved;
}
