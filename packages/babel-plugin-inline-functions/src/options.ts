import { checkOptions, isPlainObject, RULES, SHARED_RULES, type OptionRules, type SharedOptions } from '@inline/core';

export const PLUGIN = 'inline-functions';

export interface InlineFunctionsOptions extends SharedOptions {
  /** Marks the functions whose name starts with this. Default `'__INLINE__'`. */
  prefix?: string | false;
  /** Marks the functions that have a block comment with exactly this text before them. */
  comment?: string | false;
  /** Marks the functions whose `return` has this label. */
  label?: string | false;
  /** Drops a marked declaration once nothing refers to it. Default `true`. */
  remove?: boolean;
  /** Also inlines unmarked functions of at most `maxSize` syntax nodes. Never warns. */
  auto?: boolean | { maxSize?: number };
  /** The growth limit: the most syntax nodes that a body may have once its own calls are inlined. Default 10,000. */
  maxSize?: number;
  /** The profile to inline by, or `false` for none. Default `inline.profile.json` in the project's root, if it is there. */
  profile?: string | false;
}

export interface Settings extends InlineFunctionsOptions {
  prefix: string | false;
  remove: boolean;
  /** The size budget for unmarked functions. Zero is off. */
  autoSize: number;
}

const DEFAULT_AUTO_SIZE = 30;

const OPTION_RULES: OptionRules<InlineFunctionsOptions> = {
  prefix: RULES.textOrFalse,
  comment: RULES.textOrFalse,
  label: RULES.textOrFalse,
  remove: RULES.boolean,
  auto: {
    expected: 'true, false or { maxSize: a whole number }',
    accepts: (value) =>
      RULES.boolean.accepts(value) ||
      (isPlainObject(value) &&
        Object.entries(value).every(([key, size]) => key === 'maxSize' && RULES.count.accepts(size))),
  },
  maxSize: RULES.count,
  profile: RULES.textOrFalse,
  ...SHARED_RULES,
};

export function readOptions(options: InlineFunctionsOptions): Settings {
  checkOptions('inline-functions', options, OPTION_RULES);
  const { prefix = '__INLINE__', remove = true, auto = false } = options;
  const autoSize = auto ? ((auto === true ? undefined : auto.maxSize) ?? DEFAULT_AUTO_SIZE) : 0;
  return { ...options, prefix, remove, autoSize };
}
