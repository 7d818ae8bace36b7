import type { ParserOptions, PluginObj, TransformOptions } from '@babel/core';

/** Turns on TypeScript and JSX by extension. Vite's Babel plugins do that, so a config for them leaves it out. */
export function syntaxByExtension(): PluginObj {
  return {
    name: 'syntax-by-extension',
    visitor: {},
    manipulateOptions({ filename }: TransformOptions, { plugins }: Required<ParserOptions>) {
      if (/\.([cm]?ts|tsx)$/.test(filename!)) plugins.push('typescript');
      if (/\.[jt]sx$/.test(filename!)) plugins.push('jsx');
    },
  };
}
