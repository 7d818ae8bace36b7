import { closest, distance } from 'fastest-levenshtein';
import { isAssumption, type Assumption } from '../analyse/assumptions';
import { Messages, userError } from './message';
import type { OnSkip } from './types';

/** The options that every plugin and the preset take. */
export interface SharedOptions {
  /** What a skipped call does to the build. By default `@inline` fails it and other marks warn. */
  onSkip?: OnSkip;
  /** Globs of the files that functions and constants may be inlined from. */
  sources?: string | string[];
  /** The result of `fingerprint(sources)`, for hosts that cache by options. */
  fingerprint?: string;
  /** Assumptions about your code that allow faster output, and are not checked. See docs/assumptions.md. */
  assume?: Assumption[];
}

export interface OptionRule {
  /** Completes "must be …". */
  expected: string;
  accepts: (value: unknown) => boolean;
}

export type OptionRules<Options> = Record<keyof Options, OptionRule>;

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const RULES = {
  boolean: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  textOrFalse: { expected: 'a non-empty string, or false', accepts: (value) => value === false || isText(value) },
  count: {
    expected: 'a whole number, 0 or more',
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
  },
} satisfies Record<string, OptionRule>;

export const SHARED_RULES: OptionRules<SharedOptions> = {
  onSkip: {
    expected: "'error', 'warn' or 'ignore'",
    accepts: (value) => value === 'error' || value === 'warn' || value === 'ignore',
  },
  sources: { expected: 'a glob or an array of globs', accepts: (value) => [value].flat().every(isText) },
  fingerprint: { expected: 'a string', accepts: (value) => typeof value === 'string' },
  assume: {
    expected: "an array of 'plainData' and 'finalMethods'",
    accepts: (value) => Array.isArray(value) && value.every(isAssumption),
  },
};

/** Throws for an unknown or ill-typed option. `owner` names the plugin or preset. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  rules: OptionRules<Options>,
): void {
  const known = Object.keys(rules);
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name))
      throw optionError(
        owner,
        `there is no option \`${name}\`.${suggestion(name, known)} The options are ${known.join(', ')}.`,
      );
    const { accepts, expected } = rules[name as keyof Options];
    if (value !== undefined && !accepts(value))
      throw optionError(owner, `the option \`${name}\` must be ${expected}, not ${show(value)}.`);
  }
}

export function optionError(owner: string, detail: string): Error {
  return userError(new Messages().write('BAD_OPTION', owner, detail));
}

/** " Did you mean …?", if a known name is near. */
export function suggestion(name: string, known: string[]): string {
  const nearest = closest(name, known);
  return distance(name, nearest) <= Math.max(3, name.length / 2) ? ` Did you mean \`${nearest}\`?` : '';
}

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (isPlainObject(value))
    return value instanceof RegExp
      ? 'a regular expression'
      : `an object with the keys ${Object.keys(value).join(', ') || '(none)'}`;
  return typeof value === 'function' ? 'a function' : String(value);
}
