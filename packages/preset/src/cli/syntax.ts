import type { ParserOptions, PluginObj, TransformOptions } from '@babel/core';

/** Vite's Babel plugins let TypeScript and JSX parse by the file's name, so a config written for them does not say it. */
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
