// What a profile holds, and the arithmetic on it.
import { splitPosition, splitTarget } from './position';

export type LineMark = [indent: number, hash: string];

export interface SiteCounts {
  count: number;
  /** By `file:line:column` of the function that was reached. Natives and bound functions are left out. */
  targets: Map<string, number>;
}

export interface FileCounts {
  /** Has each line on which a function, a call or a target starts. */
  lines: Map<number, LineMark>;
  /** By position: entries, plus iterations of the function's own loops. */
  functions: Map<string, number>;
  calls: Map<string, SiteCounts>;
}

export interface Counts {
  /** The totals include the cold entries that are no longer listed. */
  totalCalls: number;
  totalWeight: number;
  /** By POSIX path from the profile's folder. */
  files: Map<string, FileCounts>;
}

/** The share of all calls, and of all weight, that a pruned profile lists. */
const KEPT_SHARE = 0.995;
/** A rare call is still listed if it runs this many iterations of a loop each time, as that of a generator may. */
const LONG_RUN = 8;
const MAX_TARGETS = 4;

export function emptyCounts(): Counts {
  return { totalCalls: 0, totalWeight: 0, files: new Map() };
}

export function fileIn(counts: Counts, file: string): FileCounts {
  if (!counts.files.has(file)) counts.files.set(file, { lines: new Map(), functions: new Map(), calls: new Map() });
  return counts.files.get(file)!;
}

export function siteIn({ calls }: FileCounts, position: string): SiteCounts {
  if (!calls.has(position)) calls.set(position, { count: 0, targets: new Map() });
  return calls.get(position)!;
}

export function addTo(sums: Map<string, number>, key: string, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** The sums of the entries that are listed. */
export function listedIn(files: Iterable<FileCounts>): { calls: number; weight: number } {
  const all = [...files];
  return {
    calls: sumOf(all.flatMap(({ calls }) => [...calls.values()].map(({ count }) => count))),
    weight: sumOf(all.flatMap(({ functions }) => [...functions.values()])),
  };
}

/** Adds `more`, times `weight`, to `counts`. Both must be of the same text. */
export function addCounts(counts: Counts, more: Counts, weight = 1): void {
  counts.totalCalls += more.totalCalls * weight;
  counts.totalWeight += more.totalWeight * weight;
  for (const [file, { lines, functions, calls }] of more.files) {
    const sums = fileIn(counts, file);
    for (const [line, mark] of lines) sums.lines.set(line, mark);
    for (const [position, count] of functions) addTo(sums.functions, position, count * weight);
    for (const [position, { count, targets }] of calls) {
      const site = siteIn(sums, position);
      site.count += count * weight;
      for (const [target, reached] of targets) addTo(site.targets, target, reached * weight);
    }
  }
}

/** Drops the cold entries, and the lines and files that only they needed. */
export function prune(counts: Counts): Counts {
  const all = [...counts.files.values()];
  const leastWeight = leastKept(
    all.flatMap(({ functions }) => [...functions.values()]),
    counts.totalWeight,
  );
  const leastCalls = leastKept(
    all.flatMap(({ calls }) => [...calls.values()].map(({ count }) => count)),
    counts.totalCalls,
  );
  const weightBehind = weigher(counts);
  const hot: Counts = { ...counts, files: new Map() };
  const keep = (file: string, position: string): FileCounts => {
    const [line] = splitPosition(position);
    const kept = fileIn(hot, file);
    kept.lines.set(line, counts.files.get(file)!.lines.get(line)!);
    return kept;
  };
  for (const [file, { functions, calls }] of counts.files) {
    for (const [position, weight] of functions)
      if (weight >= leastWeight) keep(file, position).functions.set(position, weight);
    for (const [position, { count, targets }] of calls) {
      if (count < leastCalls && weightBehind(targets) < Math.max(leastWeight, LONG_RUN * count)) continue;
      const common = byCount(targets).slice(0, MAX_TARGETS);
      keep(file, position).calls.set(position, { count, targets: new Map(common) });
      for (const [target] of common) keep(...splitTarget(target));
    }
  }
  return hot;
}

/** Gives the share that a call's `targets` have in the weight of those functions. A call of a long loop is hot by that. */
export function weigher({ files }: Counts): (targets: SiteCounts['targets']) => number {
  const entries = new Map<string, number>();
  for (const { calls } of files.values())
    for (const { targets } of calls.values()) for (const [target, count] of targets) addTo(entries, target, count);
  const weightOf = (file: string, position: string): number => files.get(file)?.functions.get(position) ?? 0;
  return (targets) =>
    sumOf(
      [...targets].map(([target, count]) => (weightOf(...splitTarget(target)) * count) / (entries.get(target) || 1)),
    );
}

function leastKept(values: number[], total: number): number {
  let missing = total * KEPT_SHARE;
  return values.sort((a, b) => b - a).find((value) => (missing -= value) <= 0) ?? 0;
}

export function byCount(targets: Map<string, number>): [string, number][] {
  return [...targets].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
}
