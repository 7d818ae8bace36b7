import inspect from 'object-inspect';
import type { Ending, Thrown } from './protocol';

const MAX_LINES_SHOWN = 200;
const MAX_LINE_LENGTH = 1000;
const METHODS = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'table', 'trace'] as const;
const FNV = { offset: 0x811c9dc5, prime: 0x01000193 };

/** Takes over the console. A flood is cut short for the eye, and still compared in full by its hash. */
export function captureLog(show: (line: string) => void): () => Pick<Ending, 'lineCount' | 'digest'> {
  let lineCount = 0;
  let digest = FNV.offset;
  const log = (...values: unknown[]): void => {
    const line = values.map(format).join(' ');
    for (let i = 0; i < line.length; i++) digest = Math.imul(digest ^ line.charCodeAt(i), FNV.prime);
    digest = Math.imul(digest ^ line.length, FNV.prime);
    if (++lineCount <= MAX_LINES_SHOWN) show(shorten(line));
  };
  for (const method of METHODS) console[method] = log;
  console.assert = (condition?: boolean, ...values: unknown[]): void => {
    if (!condition) log('Assertion failed', ...values);
  };
  return () => ({ lineCount, digest });
}

export function describeThrown(value: unknown): Thrown {
  if (value instanceof Error) return { kind: value.name, text: shorten(`${value.name}: ${value.message}`) };
  return { kind: format(value), text: shorten(format(value)) };
}

function format(value: unknown): string {
  if (typeof value === 'string') return value;
  return inspect(value, { depth: 20 });
}

function shorten(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}
