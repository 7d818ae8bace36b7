import {
  checkOptions,
  isPlainObject,
  optionError,
  RULES as COMMON_RULES,
  SHARED_RULES,
  type OptionRule,
  type SharedOptions,
} from '@inline/core';
import type { InlineConstsOptions } from 'babel-plugin-inline-consts';
import type { InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import type { NofnOptions } from 'babel-plugin-nofn';

/** The shared options go to every plugin, unless its own options set them. */
export interface PresetOptions extends SharedOptions {
  /** The options of inline-functions, or `false` to leave it out. */
  functions?: InlineFunctionsOptions | false;
  /** The options of nofn, or `false` to leave it out. */
  nofn?: NofnOptions | false;
  /** The options of inline-consts, or `false` to leave it out. */
  consts?: InlineConstsOptions | false;
  /** The profile to inline by, or `false` for none. Default `inline.profile.json` in the project's root, if it is there. */
  profile?: string | false;
}

export interface AdapterOptions extends PresetOptions {
  /** `false` leaves out the line at the end of a production build. */
  summary?: boolean;
}

const PLUGIN_RULE: OptionRule = {
  expected: "an object of that plugin's options, or false",
  accepts: (value) => value === false || isPlainObject(value),
};

const RULES = {
  functions: PLUGIN_RULE,
  nofn: PLUGIN_RULE,
  consts: PLUGIN_RULE,
  profile: COMMON_RULES.textOrFalse,
  ...SHARED_RULES,
};

export const ADAPTER_RULES = { ...RULES, summary: COMMON_RULES.boolean };

/** The plugin that each option belongs to, for the error when one is given at the top level. */
const OWNERS: Record<
  Exclude<keyof (InlineConstsOptions & InlineFunctionsOptions), keyof PresetOptions>,
  keyof PresetOptions
> = {
  prefix: 'functions',
  comment: 'functions',
  label: 'functions',
  remove: 'functions',
  auto: 'functions',
  maxSize: 'functions',
  define: 'consts',
  maxStringLength: 'consts',
  trustAsConst: 'consts',
  removeTags: 'consts',
  replaceTags: 'consts',
  provide: 'consts',
};

/** The options of each plugin, or `false` for one that is left out. */
export interface PluginOptions {
  functions: InlineFunctionsOptions | false;
  nofn: NofnOptions | false;
  consts: InlineConstsOptions | false;
}

export function optionsByPlugin(options: AdapterOptions, rules = RULES): PluginOptions {
  for (const [name, plugin] of Object.entries(OWNERS)) {
    if (Object.hasOwn(options, name))
      throw optionError('babel-preset-inline', `the option \`${name}\` goes under \`${plugin}\`.`);
  }
  checkOptions<PresetOptions>('babel-preset-inline', options, rules);
  const { functions, nofn, consts, profile, summary: _, ...shared } = options;
  const share = (own: object | false = {}): object | false => own && { ...shared, ...defined(own) };
  return {
    functions: share(functions !== false && { ...defined({ profile }), ...defined(functions ?? {}) }),
    nofn: share(nofn),
    consts: share(consts),
  };
}

/** `onSkip: undefined` counts as not set, and must not hide the shared value. */
function defined(options: object): object {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
