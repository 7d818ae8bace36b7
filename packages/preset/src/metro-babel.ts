// The Babel transformer that ./metro-worker.ts puts in front of the project's own. It is not a public entry.
import type { PluginItem } from '@babel/core';

/** What our worker hands to this transformer. Metro passes options on within one thread, so they may hold functions. */
export interface Handover {
  transformer: string;
  plugins: PluginItem[];
  enter<T>(this: void, start: () => T): T;
}

interface Arguments {
  options: { inline: Handover };
  plugins?: PluginItem[];
}

export function transform({ options: { inline, ...options }, plugins = [], ...rest }: Arguments): unknown {
  const transformer = require(inline.transformer) as { transform(args: object): unknown };
  return inline.enter(() => transformer.transform({ ...rest, options, plugins: [...inline.plugins, ...plugins] }));
}
