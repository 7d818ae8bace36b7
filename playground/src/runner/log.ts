import { formatValue, formatValues, shorten } from './format';
import type { Ending, Line } from './protocol';

type Write = (text: string, compared?: string) => void;

const MAX_LINES_SHOWN = 200;
const PLAIN_METHODS = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'dirxml', 'table', 'trace'] as const;
const FNV = { offset: 0x811c9dc5, prime: 0x01000193 };

const now = performance.now.bind(performance);

/** Takes over the console. A flood is cut short for the eye, and still compared in full by its hash. */
export function captureLog(show: (line: Line) => void): () => Pick<Ending, 'lineCount' | 'digest'> {
  let lineCount = 0;
  let digest = FNV.offset;
  replaceConsole((text, compared = text) => {
    for (let i = 0; i < compared.length; i++) digest = Math.imul(digest ^ compared.charCodeAt(i), FNV.prime);
    digest = Math.imul(digest ^ compared.length, FNV.prime);
    if (++lineCount <= MAX_LINES_SHOWN) show({ text: shorten(text), compared: shorten(compared) });
  });
  return () => ({ lineCount, digest });
}

function replaceConsole(write: Write): void {
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let indent = '';
  const indented = (text: string): string => (indent ? text.replaceAll(/^/gm, indent) : text);
  const log = (...values: unknown[]): void => write(indented(formatValues(values)));

  for (const method of PLAIN_METHODS) console[method] = log;
  console.assert = (condition?: boolean, ...values: unknown[]) => {
    if (!condition) log(values.length > 0 ? `Assertion failed: ${formatValues(values)}` : 'Assertion failed');
  };

  console.group = console.groupCollapsed = (...values: unknown[]) => {
    if (values.length > 0) log(...values);
    indent += '  ';
  };
  console.groupEnd = () => void (indent = indent.slice(2));

  console.count = (label = 'default') => {
    counts.set(label, (counts.get(label) ?? 0) + 1);
    log(`${label}: ${counts.get(label)}`);
  };
  console.countReset = (label = 'default') => void counts.delete(label);

  console.time = (label = 'default') => void startTimes.set(label, startTimes.get(label) ?? now());
  console.timeLog = (label = 'default', ...values: unknown[]) => {
    const start = startTimes.get(label);
    if (start === undefined) return log(`Timer '${label}' does not exist`);
    const lineWith = (time: string): string => indented([`${label}: ${time} ms`, ...values.map(formatValue)].join(' '));
    write(lineWith((now() - start).toFixed(1)), lineWith(''));
  };
  console.timeEnd = (label = 'default') => {
    console.timeLog(label);
    startTimes.delete(label);
  };
}
