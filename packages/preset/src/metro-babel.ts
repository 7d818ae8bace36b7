// The Babel transformer that ./metro-worker.ts puts in front of the project's own. It is no public entry.
import type { PluginItem } from '@babel/core';

/** Metro passes its options on as they are, within one thread. */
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
