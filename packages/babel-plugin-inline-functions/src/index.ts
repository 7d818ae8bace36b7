import { definePlugin, keyedForHosts, type BabelApi } from '@inline/core';
import { FunctionFinder } from './finder';
import { PLUGIN, readOptions, type InlineFunctionsOptions } from './options';

export { fingerprint } from '@inline/core';
/** @internal For the preset's adapters. */
export { readOptions as checkFunctionsOptions };
export type { InlineFunctionsOptions };
/** @internal For the preset's Metro adapter. */
export { link, type BundledModule, type Linked } from './metro/link/link';

/** @internal The texts that can mark a function under these options. The preset's adapters look for them too. */
export function marksFor(options: InlineFunctionsOptions): string[] {
  const { prefix, comment, label } = readOptions(options);
  return ['@inline', '@__INLINE__', prefix, comment, label].flatMap((mark) => mark || []);
}

function inlineFunctions(api: object, options: InlineFunctionsOptions = {}, dirname = '.'): object {
  const settings = readOptions(options);
  const marks = ['@flatten', ...marksFor(options)];
  // By itself `@assume` gives no work, but it may need a warning.
  if (settings.onSkip !== 'ignore') marks.push('@assume');
  return definePlugin(api as BabelApi, {
    name: PLUGIN,
    rank: 1,
    speaksForCore: true,
    onlyInlines: true,
    assume: options.assume,
    mayApply: (code) => settings.autoSize > 0 || marks.some((mark) => code.includes(mark)),
    createFinder: (engine, crossFile, reached, profile) =>
      new FunctionFinder(engine, settings, crossFile, reached, profile),
    profiles: { option: options.profile, root: dirname },
    config: { options, dirname },
  });
}

export default /* @__PURE__ */ keyedForHosts(inlineFunctions);
