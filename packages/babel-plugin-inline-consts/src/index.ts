import { definePlugin, keyedForHosts, type BabelApi } from '@inline/core';
import { Defines } from './defines';
import { ConstantFinder, PLUGIN } from './finder';
import { mayHaveConstants } from './may-have-constants';
import { readOptions, type InlineConstsOptions, type JsonValue } from './options';
import { preprocessorOf } from './switches';

export { fingerprint } from '@inline/core';
/** @internal For the preset's adapters. */
export { TextOptions } from './text-options';
/** @internal */
export { readOptions as checkConstsOptions };
export type { InlineConstsOptions, JsonValue };

function inlineConsts(api: object, options: InlineConstsOptions = {}, dirname = '.'): object {
  const settings = readOptions(options);
  const defines = new Defines(settings.define);
  return definePlugin(api as BabelApi, {
    name: PLUGIN,
    // Run first, so that dead branches are gone before functions are measured and copied.
    rank: 0,
    assume: options.assume,
    mayApply: (code, program) =>
      defines.mayOccurIn(code) || (settings.inlinesConstants && mayHaveConstants(code, program)),
    createFinder: (engine, crossFile) => new ConstantFinder(engine, settings, defines, crossFile?.imports),
    preprocessor: preprocessorOf(api as BabelApi, settings, dirname),
    config: { options, dirname },
  });
}

export default /* @__PURE__ */ keyedForHosts(inlineConsts);
