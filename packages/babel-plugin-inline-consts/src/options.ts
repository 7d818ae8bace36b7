import {
  checkOptions,
  inlineMode,
  isPlainObject,
  Messages,
  optionError,
  RULES,
  SHARED_RULES,
  type OptionRules,
  type SharedOptions,
} from '@inline/core';

export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export interface InlineConstsOptions extends SharedOptions {
  /** Values for free names and their members, such as `__DEV__` or `process.env.NODE_ENV`. A string is never code. */
  define?: Record<string, JsonValue>;
  /** A longer string stays shared, unless it is marked `@inline`. Default 40. */
  maxStringLength?: number;
  /** Assumes that nothing writes an `as const` object, even if it is exported or passed on. Default `false`. */
  trustAsConst?: boolean;
  /** Removes each line that has `[TAG/]` in a comment, and the code between `[TAG]` and `[/TAG]`. */
  removeTags?: string[];
  /** Like `removeTags`, but replaces the tagged code with the given code. */
  replaceTags?: Record<string, string>;
  /** Imports for free names: a module, or a module and the path to one of its members. */
  provide?: Record<string, string | string[]>;
}

export interface Settings extends InlineConstsOptions {
  define: Record<string, JsonValue>;
  maxStringLength: number;
  /** False while inlining is off. `define` still applies. */
  inlinesConstants: boolean;
  /** The code for each tag, which is empty for one that is removed. */
  tags: Map<string, string>;
  provide: Record<string, string | string[]>;
}

const OWNER = 'inline-consts';
const DEFAULT_MAX_STRING_LENGTH = 40;
const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

const isTag = (name: unknown): boolean => typeof name === 'string' && /^[^[\]/\s](?:[^[\]\n]*[^[\]/\s])?$/.test(name);

const isModulePath = (value: unknown): boolean =>
  [value].flat().length > 0 && [value].flat().every((part) => typeof part === 'string' && part !== '');

const OPTION_RULES: OptionRules<InlineConstsOptions> = {
  define: { expected: 'an object of names and their JSON values', accepts: isPlainObject },
  maxStringLength: RULES.count,
  trustAsConst: RULES.boolean,
  removeTags: {
    expected: "an array of names without their brackets, such as ['DEBUG']",
    accepts: (value) => Array.isArray(value) && value.every(isTag),
  },
  replaceTags: {
    expected: "an object of names without their brackets and the code for each, such as { API: 'remote()' }",
    accepts: (value) =>
      isPlainObject(value) && Object.entries(value).every(([tag, code]) => isTag(tag) && typeof code === 'string'),
  },
  provide: {
    expected: "an object of names and their modules, such as { $: 'jquery', map: ['lodash', 'map'] }",
    accepts: (value) => isPlainObject(value) && Object.values(value).every(isModulePath),
  },
  ...SHARED_RULES,
};

export function readOptions(options: InlineConstsOptions, warns = true): Settings {
  checkOptions(OWNER, options, OPTION_RULES);
  const { define = {}, maxStringLength = DEFAULT_MAX_STRING_LENGTH } = options;
  for (const [key, value] of Object.entries(define)) {
    checkKey(key, 'define');
    if (warns && typeof value === 'string' && /^(".*"|true|false)$/.test(value))
      console.warn(`${new Messages().write('DEFINE_LOOKS_LIKE_CODE', key, JSON.stringify(value))}\n`);
    if (!isJson(value, [])) {
      throw optionError(
        OWNER,
        `the value of \`${key}\` in \`define\` must be JSON: null, a boolean, a finite number, a string, or an array or plain object of those.`,
      );
    }
  }
  const { removeTags = [], replaceTags = {} } = options;
  const tags = new Map([...removeTags.map((tag): [string, string] => [tag, '']), ...Object.entries(replaceTags)]);
  const provided = Object.entries(options.provide ?? {});
  for (const [key] of provided) checkKey(key, 'provide');
  // As in webpack, `define` wins.
  const provide = Object.fromEntries(provided.filter(([key]) => !Object.hasOwn(define, key)));
  return { ...options, define, maxStringLength, inlinesConstants: inlineMode() === 'on', tags, provide };
}

function checkKey(key: string, option: string): void {
  if (!key.split('.').every((part) => NAME.test(part)))
    throw optionError(
      OWNER,
      `the key ${JSON.stringify(key)} of \`${option}\` must be a name, or names joined by dots.`,
    );
}

function isJson(value: unknown, enclosing: unknown[]): boolean {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  // A config may come from another realm, so this cannot compare with `Object.prototype`.
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPlain = Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
  const members: unknown[] = Array.isArray(value) ? [...value] : Object.values(value);
  return isPlain && !enclosing.includes(value) && members.every((member) => isJson(member, [...enclosing, value]));
}
