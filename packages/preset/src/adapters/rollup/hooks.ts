import type { Hook, OtherPlugin } from './context';

/** One plugin's hook. */
export interface PluginHook extends Exclude<Hook, Function> {
  name: string;
}

/** The hooks that may change a module, in the order in which the bundler calls them. */
export function hooksOf(plugins: OtherPlugin[], kind: 'load' | 'transform'): PluginHook[] {
  const hooks = plugins.flatMap((plugin): PluginHook[] => {
    const hook = plugin[kind];
    return hook ? [{ ...(typeof hook === 'function' ? { handler: hook } : hook), name: plugin.name ?? '' }] : [];
  });
  return (['pre', null, 'post'] as const).flatMap((order) =>
    hooks.filter((hook) => (hook.order ?? null) === order && !onlyObserves(hook)),
  );
}

/**
 * Whether a hook's source shows that it returns nothing. Such a hook cannot edit, and is best left out of a dry run:
 * module federation records each id that it sees, and would wait for ever for a module that is never loaded.
 */
function onlyObserves({ handler }: PluginHook): boolean {
  const text = String(handler);
  const hasBlock = text.endsWith('}') && !/^(async\s*)?(\([^)]*\)|[\w$]+)\s*=>\s*[^\s{]/.test(text);
  return hasBlock && !/\breturn\b(?!(\s+(null|undefined))?\s*[;}])|emitFile|\[native code\]/.test(text);
}
