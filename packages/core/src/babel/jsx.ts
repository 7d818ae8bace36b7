import type { BabelFile } from '@babel/core';
import type * as t from '@babel/types';
import type { JsxSettings } from '../engine';
import { isReactJsx, passesOf, type LoadedPlugin } from './other-plugins';

interface JsxOptions {
  runtime?: string;
  pragma?: string;
  pragmaFrag?: string;
}

/** How this file's JSX will be compiled, as far as its comments and the loaded plugins tell. */
export function jsxSettings(plugins: LoadedPlugin[], comments: t.File['comments'], babelVersion: string): JsxSettings {
  const plugin = plugins.find(isReactJsx);
  const pragma = (tag: string): string | undefined => {
    const pattern = new RegExp(`@${tag}\\s+(\\S+)`);
    return comments?.map(({ value }) => pattern.exec(value)?.[1]).findLast(Boolean);
  };
  const { runtime = plugin && !babelVersion.startsWith('7.') ? 'automatic' : 'classic', ...options } =
    (plugin?.options ?? {}) as JsxOptions;
  const factories = [pragma('jsx') ?? options.pragma ?? 'React', pragma('jsxFrag') ?? options.pragmaFrag ?? 'React'];
  const keyLast = (pragma('jsxRuntime') ?? runtime) === 'automatic';
  return {
    factories: factories.map((factory) => factory.split('.')[0]),
    keyLast,
    callsFactories: !!plugin && !keyLast,
    pragmas: ['jsx', 'jsxFrag', 'jsxRuntime', 'jsxImportSource'].map(pragma).join(),
  };
}

/** Whether JSX would be compiled in this file, by Babel or by the tool after it. */
export function takesJsx({ opts }: BabelFile): boolean {
  const parses = opts.parserOpts?.plugins?.some((plugin) => [plugin].flat()[0] === 'jsx');
  return !!parses && (/\.[jt]sx\b/.test(opts.filename ?? '') || passesOf(opts).flat().some(isReactJsx));
}
