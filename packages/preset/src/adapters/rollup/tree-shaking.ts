type Rule = { test?: RegExp; external?: boolean; sideEffects: boolean };

export type Treeshake =
  | boolean
  | string
  | {
      preset?: string;
      moduleSideEffects?: boolean | string | (string | Rule)[] | ((id: string, external: boolean) => unknown);
    };

/**
 * Whether the option `treeshake` lets an unused module be dropped.
 * Rollup's `resolve` says so, but Rolldown's does not.
 */
export function dropsUnused(treeshake: Treeshake | undefined, id: string): boolean {
  const { preset, moduleSideEffects: rule } = typeof treeshake === 'object' ? treeshake : { preset: treeshake };
  if (typeof rule === 'function') return rule(id, false) === false;
  if (!Array.isArray(rule)) return rule === undefined ? preset === 'smallest' : rule === false;
  if (rule.length > 0 && rule.every((each) => typeof each === 'string')) return !rule.includes(id);
  const first = (rule as Rule[]).find(({ test, external }) => !external && (!test || id.search(test) >= 0));
  return first ? !first.sideEffects : rule.length === 0;
}
