// Turbopack runs each rule that matches by itself, in the order of the config. A loader cannot see the other rules,
// so ours gets them in its options.
import path from 'node:path';
import { readIfPossible } from '@inline/core/sources';
import { EXTERNAL } from '../host';
import type { Context, Loader, Locate } from './context';
import { loadersIn } from './loaders';

/** A regular expression as JSON. `isLoose`: it approximates a glob, and may match more than the glob does. */
interface Pattern {
  source: string;
  flags: string;
  isLoose?: boolean;
}

type Condition =
  | string
  | ({ all?: Condition[]; any?: Condition[]; not?: Condition } & { [Key in 'path' | 'content' | 'query']?: Pattern });

export interface TurbopackRule {
  condition: Condition;
  loaders: Loader[];
  /** The rule makes the file something other than a script. */
  isAsset: boolean;
}

/** The rules of the config that run before ours, and after. */
export interface TurbopackRules {
  before: TurbopackRule[];
  after: TurbopackRule[];
}

/** One entry of `turbopack.rules`, in the forms of Next 16 and before. `named` is `turbopack.conditions`. */
export function readRules(
  [key, value]: [string, unknown],
  named: Record<string, unknown>,
  toRegExp: (glob: string) => RegExp,
): TurbopackRule[] {
  const toPattern = (name: string, given: unknown): unknown => {
    if (given instanceof RegExp) return { source: given.source, flags: given.flags };
    if (typeof given !== 'string' || !['path', 'query'].includes(name)) return given;
    if (name === 'query') return { source: given ? '.' : '', flags: '', isLoose: true };
    // Versions differ in which folder a glob starts from, so only its last part is compared.
    const last = /\{[^}]*\//.test(given) ? '*' : path.posix.basename(given);
    return { source: toRegExp(`**/${last}`).source, flags: '', isLoose: true };
  };
  const read = (item: unknown): TurbopackRule[] => {
    if (!item) return [];
    if (Array.isArray(item)) return item.flatMap(read);
    if (loadersIn(item).length > 0) return read({ loaders: [item] });
    const { loaders, type, condition = {}, foreign: _, ...branches } = item as Record<string, unknown>;
    if (!loaders && !type)
      return Object.values(branches).flatMap((branch) => (typeof branch === 'object' ? read(branch) : []));
    return [
      {
        condition: JSON.parse(JSON.stringify({ all: [named[key] ?? { path: key }, condition] }, toPattern)),
        loaders: loadersIn(loaders),
        isAsset: typeof type === 'string' && !type.endsWith('script'),
      },
    ];
  };
  return read(value);
}

/** The rules that may apply to a file of the project. */
export function rulesFor(file: string, rules: TurbopackRule[]): TurbopackRule[] {
  return rules.filter(({ condition }) => evaluate(condition, file) !== false);
}

export function turbopackLocator(context: Context, { before, after }: TurbopackRules): Locate {
  return async (specifier, issuer) => {
    const resolve = context.getResolve({ dependencyType: 'esm' });
    const file = await resolve(path.dirname(issuer.id), specifier).catch(() => undefined);
    if (file === undefined) return undefined;
    const rules = file ? rulesFor(file, [...before, ...after]) : [];
    const isScript = file && !rules.some(({ isAsset }) => isAsset);
    return { id: isScript ? file : EXTERNAL + (file || specifier), loaders: rules.flatMap(({ loaders }) => loaders) };
  };
}

/** Three-valued: undefined if only Turbopack can tell. */
function evaluate(condition: Condition, file: string): boolean | undefined {
  if (typeof condition === 'string')
    return condition === 'foreign' && !file.includes('node_modules') ? false : undefined;
  const { all = [], any, not, path: place, content, query } = condition;
  const test = (pattern: Pattern, text: string): boolean | undefined =>
    new RegExp(pattern.source, pattern.flags).test(text) && (pattern.isLoose ? undefined : true);
  const opposite = (answer: boolean | undefined): boolean | undefined => (answer === undefined ? undefined : !answer);
  const every = (answers: (boolean | undefined)[]): boolean | undefined =>
    !answers.includes(false) && (answers.includes(undefined) ? undefined : true);
  // Turbopack matches the path from its root, which may be any folder above the file. So try them all.
  const parts = file.split(path.sep);
  const byRoot = place ? parts.map((_, index) => test(place, parts.slice(index).join('/'))) : [true];
  return every([
    ...all.map((each) => evaluate(each, file)),
    !any || opposite(every(any.map((each) => opposite(evaluate(each, file))))),
    !not || opposite(evaluate(not, file)),
    new Set(byRoot).size === 1 ? byRoot[0] : undefined,
    !content || test(content, readIfPossible(file) ?? ''),
    !query || test(query, ''),
  ]);
}
