import type { Hook, OtherPlugin } from './context';

/** One plugin's hook. */
export interface Step extends Exclude<Hook, Function> {
  name: string;
}

/** Those that may have a say, in the order in which the bundler calls them. */
export function stepsOf(plugins: OtherPlugin[], kind: 'load' | 'transform'): Step[] {
  const steps = plugins.flatMap((plugin): Step[] => {
    const hook = plugin[kind];
    return hook ? [{ ...(typeof hook === 'function' ? { handler: hook } : hook), name: plugin.name ?? '' }] : [];
  });
  return (['pre', null, 'post'] as const).flatMap((order) =>
    steps.filter((step) => (step.order ?? null) === order && !onlyObserves(step)),
  );
}

/** A hook that returns nothing edits nothing, and must hear only of real modules: module federation waits for each that it hears of. */
function onlyObserves({ handler }: Step): boolean {
  const text = String(handler);
  const hasBlock = text.endsWith('}') && !/^(async\s*)?(\([^)]*\)|[\w$]+)\s*=>\s*[^\s{]/.test(text);
  return hasBlock && !/\breturn\b(?!(\s+(null|undefined))?\s*[;}])|emitFile|\[native code\]/.test(text);
}
