// Finds where a program threw: from an error's stack, or else from the last `throw` statement.
import { formatValue, shorten } from './format';
import type { Thrown } from './protocol';

const AsyncFunction = (async () => {}).constructor as new (body: string) => () => Promise<void>;
const FRAME = /playground-program:(\d+):(\d+)/;
/** The language puts two lines before a function's body, and `toFunction` a third. */
const HEADER_LINES = 3;

let lastThrow: { value: unknown; line: number } | undefined;

export function toFunction(body: string, isStrict: boolean): () => Promise<void> {
  return new AsyncFunction(`${isStrict ? '"use strict";' : ''}\n${body}\n//# sourceURL=playground-program`);
}

/** `throw value` on line 3 is run as `throw throwing(value, 3)`. */
export function throwing(value: unknown, line: number): unknown {
  lastThrow = { value, line };
  return value;
}

export function describeThrown(value: unknown): Thrown {
  const line = Object.is(lastThrow?.value, value) ? lastThrow?.line : undefined;
  if (!(value instanceof Error)) return { kind: formatValue(value), text: shorten(formatValue(value)), line };
  const frame = FRAME.exec(value.stack ?? '');
  const position = frame ? { line: Number(frame[1]) - HEADER_LINES, column: Number(frame[2]) - 1 } : undefined;
  return { kind: value.name, text: shorten(`${value.name}: ${value.message}`), position, line };
}
