import { isOlder } from '../versions';
import type { Context, Hook, Plugin } from './context';

/** Early Rollup takes a list among its plugins for one plugin, so the list gets a hook that spreads it. */
export function spreading(plugins: Plugin[]): Plugin[] {
  function options(this: Context, given: { plugins: Plugin[] }): object {
    const own = isOlder(this.meta?.rollupVersion, '2.78.0') ? plugins.map(withPlainHooks) : plugins;
    return { ...given, plugins: given.plugins.flatMap((each) => ((each as object) === plugins ? own : each)) };
  }
  return Object.defineProperty(plugins, 'options', { value: options });
}

/** From before a hook could be an object. */
function withPlainHooks(plugin: Plugin): Plugin {
  const entries = Object.entries(plugin as object) as [string, Hook][];
  return Object.fromEntries(
    entries.map(([key, hook]) => [key, typeof hook === 'object' ? hook.handler : hook]),
  ) as unknown as Plugin;
}
