// Matches `module.rules` as webpack's RuleSetCompiler does. Rspack matches them in Rust, where a loader cannot ask.
import path from 'node:path';
import { packageFileOf, readPackage } from '@inline/core/sources';
import type { Compiler, Loader } from '../context';
import { loadersIn } from '../loaders';

interface Rule extends Partial<Loader> {
  use?: unknown;
  type?: string;
  layer?: string;
  resolve?: object;
  sideEffects?: boolean;
  descriptionData?: object;
  with?: object;
  rules?: unknown[];
  oneOf?: unknown[];
  [condition: string]: unknown;
}

/** The importing module. A missing field means that its value is not known. */
export interface Issuer {
  issuer?: string;
  issuerLayer?: string;
}

export interface RuleSettings extends Pick<Rule, 'type' | 'layer' | 'resolve' | 'sideEffects'> {
  loaders: Loader[];
  /** `resolve` comes from a rule with a condition on the issuer, which is not known. */
  isUnsure?: boolean;
}

/** The settings that the rules give to a file, for an `import` without a query or attributes. */
export function applyRules(file: string, issuer: Issuer, compiler: Compiler): RuleSettings {
  const subject = { resource: file, realResource: file, resourceQuery: '', resourceFragment: '', ...issuer };
  const values = {
    ...subject,
    test: file,
    include: file,
    dependency: 'esm',
    phase: 'evaluation',
    scheme: '',
    mimetype: '',
  };
  const description = (): object => readPackage(packageFileOf(path.dirname(file)));
  const applies = (rule: Rule): boolean =>
    Object.entries(values).every(([key, value]) => !rule[key] || matches(rule[key], value)) &&
    !(rule.exclude && matches(rule.exclude, file)) &&
    (!rule.with || allMatch(rule.with, {})) &&
    (!rule.descriptionData || allMatch(rule.descriptionData, description()));

  const settings: RuleSettings = { loaders: [] };
  const apply = (given: unknown, isOuterUnsure: boolean): boolean => {
    const rule = given as Rule;
    if (!rule || !applies(rule)) return false;
    const { use = rule, resolve } = rule;
    const isUnsure = isOuterUnsure || ['issuer', 'issuerLayer'].some((key) => rule[key] && !(key in issuer));
    settings.loaders.push(...loadersIn(typeof use === 'function' ? use({ ...subject, compiler }) : use));
    settings.type = rule.type ?? settings.type;
    settings.layer = rule.layer ?? settings.layer;
    settings.sideEffects = rule.sideEffects ?? settings.sideEffects;
    if (resolve) settings.resolve = compiler.webpack!.util.cleverMerge(settings.resolve ?? {}, resolve);
    settings.isUnsure ||= isUnsure && !!resolve;
    for (const inner of rule.rules ?? []) apply(inner, isUnsure);
    rule.oneOf?.some((inner) => apply(inner, isUnsure));
    return !isUnsure;
  };
  const { defaultRules = [], rules } = compiler.options.module;
  for (const rule of [...defaultRules, ...rules]) apply(rule, false);
  return settings;
}

function allMatch(conditions: object, data: object): boolean {
  return Object.entries(conditions).every(([key, condition]) => {
    const value = key.split('.').reduce<unknown>((outer, name) => Object(outer)[name], data);
    return matches(condition, value === undefined || typeof value === 'string' ? value : JSON.stringify(value));
  });
}

function matches(condition: unknown, value: string | undefined): boolean {
  if (typeof condition === 'function') return !!condition(value ?? '');
  if (typeof condition === 'string') return condition ? !!value?.startsWith(condition) : !value;
  if (condition instanceof RegExp) return (value ?? '').search(condition) >= 0;
  if (Array.isArray(condition)) return condition.some((each) => matches(each, value));
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown[]; not?: unknown };
  return and.every((each) => matches(each, value)) && (!or || matches(or, value)) && !(not && matches(not, value));
}
