import {
  checkOptions,
  definePlugin,
  keyedForHosts,
  SHARED_RULES,
  type BabelApi,
  type SharedOptions,
} from '@inline/core';
import { RUNTIMES } from './sites/bindings';
import { LoopFinder, PLUGIN } from './sites/finder';

export type NofnOptions = SharedOptions;

/** @internal Whether a file's text may use nofn. The preset's adapters call this too. */
export function mayUseNofn(code: string): boolean {
  return code.includes('nofn') || code.includes('babel-preset-inline');
}

function nofn(api: object, options: NofnOptions = {}): object {
  checkOptions(PLUGIN, options, SHARED_RULES);
  return definePlugin(api as BabelApi, {
    name: PLUGIN,
    rank: 1,
    assume: options.assume,
    runtimes: RUNTIMES,
    globals: ['nofn'],
    mayApply: mayUseNofn,
    createFinder: (engine) => new LoopFinder(engine, options.onSkip),
  });
}

export default /* @__PURE__ */ keyedForHosts(nofn);
