// The text of a profile. The counts that a recording build saves have the same form.
import { userError } from '../report/message';
import { byCount, fileIn, type Counts, type FileCounts } from './counts';
import { splitPosition, splitTarget } from './position';

export const VERSION = 1;

/** Sorted, with one entry on a line, so that a diff is easy to read. */
export function formatCounts({ totalCalls, totalWeight, files }: Counts): string {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  const entries = sorted.map(([file, counts]): Entry => [file, formatFile(counts)]);
  const totals: Entry[] = [
    ['version', VERSION],
    ['calls', whole(totalCalls)],
    ['weight', whole(totalWeight)],
  ];
  return `${formatObject([...totals, ['files', formatObject(entries, 1)]], 0)}\n`;
}

type Entry = [key: string | number, json: string | number];

function formatFile({ lines, functions, calls }: FileCounts): string {
  const weights = byPosition(functions).map(([position, weight]): Entry => [position, whole(weight)]);
  const sites = byPosition(calls).map(([position, { count, targets }]): Entry => {
    const reached = byCount(targets).map(([target, times]) => `${JSON.stringify(target)}: ${whole(times)}`);
    return [position, reached.length > 0 ? `[${whole(count)}, { ${reached.join(', ')} }]` : `[${whole(count)}]`];
  });
  const marks = [...lines]
    .sort(([a], [b]) => a - b)
    .map(([line, [indent, hash]]): Entry => [line, `[${indent}, ${JSON.stringify(hash)}]`]);
  const parts = Object.entries({ functions: weights, calls: sites, lines: marks });
  return formatObject(
    parts.map(([key, entries]) => [key, formatObject(entries, 3)]),
    2,
  );
}

function formatObject(entries: Entry[], depth: number): string {
  const indent = '  '.repeat(depth);
  const lines = entries.map(([key, json]) => `${indent}  ${JSON.stringify(String(key))}: ${json}`);
  return lines.length > 0 ? `{\n${lines.join(',\n')}\n${indent}}` : '{}';
}

function byPosition<Value>(entries: Map<string, Value>): [string, Value][] {
  return [...entries].sort(([a], [b]) => {
    const [first, second] = [splitPosition(a), splitPosition(b)];
    return first[0] - second[0] || first[1] - second[1];
  });
}

/** A weight such as 0.5 leaves fractions. */
const whole = Math.round;

/** Checks every entry, so that no later step meets a wrong one. `name` is the file, for messages. */
export function parseCounts(
  text: string,
  name: string,
  advice = 'Record it again with `babel-inline record`, or delete it.',
): Counts {
  const damaged = (detail: string): Error => userError(`The profile ${name} is damaged: ${detail}.\n${advice}`);
  const fieldsOf = (value: unknown, what: string): Record<string, unknown> => {
    if (typeof value !== 'object' || !value || Array.isArray(value)) throw damaged(`${what} is not an object`);
    return value as Record<string, unknown>;
  };
  const countOf = (value: unknown, what: string): number => {
    if (typeof value !== 'number' || value < 0 || value === Infinity) throw damaged(`${what} is not a count`);
    return value;
  };
  let json: unknown;
  try {
    json = JSON.parse(text.trimStart());
  } catch (error) {
    throw damaged(`it is not JSON (${(error as Error).message})`);
  }
  const root = fieldsOf(json, 'its content');
  if (typeof root.version === 'number' && root.version > VERSION)
    throw userError(
      `The profile ${name} has version ${root.version}, and this babel-preset-inline reads version ${VERSION}.\n` +
        'Update babel-preset-inline, or record the profile again.',
    );
  if (root.version !== VERSION) throw damaged(`it has no "version": ${VERSION}`);

  const counts: Counts = {
    totalCalls: countOf(root.calls, '"calls"'),
    totalWeight: countOf(root.weight, '"weight"'),
    files: new Map(),
  };
  const places: string[] = [];
  for (const [file, value] of Object.entries(fieldsOf(root.files, '"files"'))) {
    const { lines, functions, calls } = fileIn(counts, file);
    const entriesOf = (key: string): [string, unknown][] =>
      Object.entries(fieldsOf(fieldsOf(value, file)[key], `"${key}" of ${file}`));
    for (const [line, mark] of entriesOf('lines')) {
      if (!Array.isArray(mark) || !Number.isInteger(mark[0]) || typeof mark[1] !== 'string')
        throw damaged(`line ${line} of ${file} has no indent and hash`);
      lines.set(Number(line), [mark[0], mark[1]]);
    }
    for (const [position, weight] of entriesOf('functions')) {
      places.push(`${file}:${position}`);
      functions.set(position, countOf(weight, `the weight of ${file}:${position}`));
    }
    for (const [position, site] of entriesOf('calls')) {
      const what = `the call at ${file}:${position}`;
      const [count, reached = {}]: unknown[] = Array.isArray(site) ? site : [];
      const targets = new Map<string, number>();
      for (const [target, times] of Object.entries(fieldsOf(reached, `the second item of ${what}`)))
        targets.set(target, countOf(times, `a target of ${what}`));
      places.push(`${file}:${position}`, ...targets.keys());
      calls.set(position, { count: countOf(count, `the first item of ${what}`), targets });
    }
  }
  for (const place of places) {
    const [file, position] = splitTarget(place);
    if (!/^\d+:\d+$/.test(position) || !counts.files.get(file)?.lines.has(splitPosition(position)[0]))
      throw damaged(`${place} is on none of its "lines"`);
  }
  return counts;
}
