import { Adapter } from './adapters/adapter';
import type { Plugin } from './adapters/rollup/context';
import { rollupPlugins } from './adapters/rollup/plugins';
import type { PresetOptions } from './options';

/** Inlines in Rolldown and tsdown. It takes the preset's options. */
export function inline(options: PresetOptions = {}): Plugin[] {
  return rollupPlugins(new Adapter(options));
}
