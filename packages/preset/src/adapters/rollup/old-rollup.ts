import { isOlder } from '../versions';
import type { Context, Hook, Plugin } from './context';

/**
 * Early Rollup mistakes a nested array of plugins for one plugin. This gives the array an `options` hook that flattens
 * it.
 */
export function flattenedForOldRollup(plugins: Plugin[]): Plugin[] {
  function options(this: Context, given: { plugins: Plugin[] }): object {
    const own = isOlder(this.meta?.rollupVersion, '2.78.0') ? plugins.map(withPlainHooks) : plugins;
    return { ...given, plugins: given.plugins.flatMap((each) => ((each as object) === plugins ? own : each)) };
  }
  return Object.defineProperty(plugins, 'options', { value: options });
}

/** Before Rollup 2.78, a hook had to be a function. */
function withPlainHooks(plugin: Plugin): Plugin {
  const entries = Object.entries(plugin as object) as [string, Hook][];
  return Object.fromEntries(
    entries.map(([key, hook]) => [key, typeof hook === 'object' ? hook.handler : hook]),
  ) as unknown as Plugin;
}
