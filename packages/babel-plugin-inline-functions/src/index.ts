import { definePlugin, type BabelApi } from '@inline/core';
import { FunctionFinder } from './finder';
import { PLUGIN, readOptions, type InlineFunctionsOptions } from './options';

export { fingerprint } from '@inline/core';
export type { InlineFunctionsOptions };

export default function inlineFunctions(api: object, options: InlineFunctionsOptions = {}, dirname = '.'): object {
  const settings = readOptions(options);
  const signs = ['@inline', '@__INLINE__', '@flatten', settings.prefix, settings.comment, settings.label];
  return definePlugin(api as BabelApi, {
    name: PLUGIN,
    rank: 1,
    assume: options.assume,
    mayApply: (code) => settings.autoSize > 0 || signs.some((sign) => sign && code.includes(sign)),
    createFinder: (engine, crossFile) => new FunctionFinder(engine, settings, crossFile),
    config: { options, dirname },
  });
}
