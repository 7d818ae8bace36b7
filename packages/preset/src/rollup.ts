import { Adapter } from './adapters/adapter';
import type { Plugin } from './adapters/rollup/context';
import { rollupPlugins } from './adapters/rollup/plugins';
import { watchSources } from './adapters/watch-sources';
import type { AdapterOptions } from './options';

export type InlineSourcesPlugin = Plugin;

/** Inlines in Rollup, Rolldown and tsdown. It takes the preset's options. */
export function inline(options: AdapterOptions = {}): Plugin[] {
  return rollupPlugins(new Adapter(options));
}

/**
 * For a build that runs the preset in its own Babel plugin: has Rollup, Rolldown and Vite compile a file again when a
 * source that was inlined into it changes. It takes no options: the Babel plugins tell it which files they read.
 */
export default function inlineSources(): InlineSourcesPlugin {
  return watchSources();
}
