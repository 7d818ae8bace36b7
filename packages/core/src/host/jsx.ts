import type { BabelFile } from '@babel/core';

interface LoadedPlugin {
  key?: string;
  options?: { runtime?: string; pragma?: string; pragmaFrag?: string };
}

/** How this file's JSX will be compiled, as far as its comments and the loaded plugins tell. */
export function jsxSettings(file: BabelFile, babelVersion: string): { factories: string[]; keyLast: boolean } {
  const plugin = ((file.opts.plugins ?? []) as LoadedPlugin[]).find(({ key }) =>
    /^transform-react-jsx(\/development)?$/.test(key ?? ''),
  );
  const pragma = (tag: string): string | undefined => {
    const pattern = new RegExp(`@${tag}\\s+(\\S+)`);
    return file.ast.comments?.map(({ value }) => pattern.exec(value)?.[1]).findLast(Boolean);
  };
  const { runtime = plugin && !babelVersion.startsWith('7.') ? 'automatic' : 'classic', ...options } =
    plugin?.options ?? {};
  const factories = [pragma('jsx') ?? options.pragma ?? 'React', pragma('jsxFrag') ?? options.pragmaFrag ?? 'React'];
  return {
    factories: factories.map((factory) => factory.split('.')[0]),
    keyLast: (pragma('jsxRuntime') ?? runtime) === 'automatic',
  };
}
