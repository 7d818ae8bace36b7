import type { BabelFile, TransformOptions } from '@babel/core';
import type * as t from '@babel/types';
import type { JsxSettings } from '../engine';

interface LoadedPlugin {
  key?: string;
  options?: { runtime?: string; pragma?: string; pragmaFrag?: string };
}

/** How this file's JSX will be compiled, as far as its comments and the loaded plugins tell. */
export function jsxSettings(
  plugins: TransformOptions['plugins'],
  comments: t.File['comments'],
  babelVersion: string,
): JsxSettings {
  const plugin = jsxPlugin(plugins);
  const pragma = (tag: string): string | undefined => {
    const pattern = new RegExp(`@${tag}\\s+(\\S+)`);
    return comments?.map(({ value }) => pattern.exec(value)?.[1]).findLast(Boolean);
  };
  const { runtime = plugin && !babelVersion.startsWith('7.') ? 'automatic' : 'classic', ...options } =
    plugin?.options ?? {};
  const factories = [pragma('jsx') ?? options.pragma ?? 'React', pragma('jsxFrag') ?? options.pragmaFrag ?? 'React'];
  return {
    factories: factories.map((factory) => factory.split('.')[0]),
    keyLast: (pragma('jsxRuntime') ?? runtime) === 'automatic',
    pragmas: ['jsx', 'jsxFrag', 'jsxRuntime', 'jsxImportSource'].map(pragma).join(),
  };
}

/** Whether JSX would be compiled in this file, by Babel or by the tool after it. */
export function takesJsx({ opts }: BabelFile): boolean {
  const parses = opts.parserOpts?.plugins?.some((plugin) => [plugin].flat()[0] === 'jsx');
  return !!parses && (/\.[jt]sx\b/.test(opts.filename ?? '') || jsxPlugin(opts.plugins) !== undefined);
}

function jsxPlugin(plugins: TransformOptions['plugins']): LoadedPlugin | undefined {
  return ((plugins ?? []) as LoadedPlugin[]).find(({ key }) => /^transform-react-jsx(\/development)?$/.test(key ?? ''));
}
