import { webpackPlugin, type Plugin } from './adapters/webpack/plugin';
import type { AdapterOptions } from './options';

/** Inlines in webpack and Rspack. It takes the preset's options. */
export function inline(options: AdapterOptions = {}): Plugin {
  return webpackPlugin(options);
}
