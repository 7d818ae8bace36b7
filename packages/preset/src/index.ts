import { keyedForHosts } from '@inline/core';
import inlineConsts, { type InlineConstsOptions } from 'babel-plugin-inline-consts';
import inlineFunctions, { type InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import nofnPlugin, { type NofnOptions } from 'babel-plugin-nofn';
import { optionsByPlugin, type PresetOptions } from './options';

export { fingerprint } from '@inline/core';
export type { InlineConstsOptions, InlineFunctionsOptions, NofnOptions, PresetOptions };

function preset(_api: object, options: PresetOptions = {}): object {
  const { functions, nofn, consts } = optionsByPlugin(options);
  const use = (plugin: object, own: object | false) => (own ? [[plugin, own]] : []);
  return { plugins: [...use(inlineConsts, consts), ...use(nofnPlugin, nofn), ...use(inlineFunctions, functions)] };
}

export default /* @__PURE__ */ keyedForHosts(preset);
