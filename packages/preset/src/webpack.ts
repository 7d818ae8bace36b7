import { webpackPlugin, type Plugin } from './adapters/webpack/plugin';
import type { PresetOptions } from './options';

/** Inlines in webpack and Rspack. It takes the preset's options. */
export function inline(options: PresetOptions = {}): Plugin {
  return webpackPlugin(options);
}
