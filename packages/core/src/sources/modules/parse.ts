import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import { eraseTypes } from './erase-types';
import { isTypeScript } from './resolve';

export type ParserPlugins = NonNullable<Babel.ParserOptions['plugins']>;

const LANGUAGES = ['typescript', 'flow', 'flowComments', 'jsx', 'estree'];

export function pluginName(plugin: ParserPlugins[number]): string {
  return typeof plugin === 'string' ? plugin : plugin[0];
}

/** Parses a source into plain JavaScript, with the syntax proposals that the project has switched on. Throws a syntax error. */
export function parseSource(babel: typeof Babel, file: string, text: string, inherited: ParserPlugins): File {
  const plugins = inherited.filter((plugin) => !LANGUAGES.includes(pluginName(plugin)));
  if (isTypeScript(file)) plugins.push('typescript');
  else if (/@flow\b/.test(text)) plugins.push('flow');
  if (!/\.[cm]?ts$/.test(file)) plugins.push('jsx');

  const ast = babel.parseSync(text, {
    filename: file,
    configFile: false,
    babelrc: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'module',
    parserOpts: { plugins },
  })!;
  if (plugins.includes('typescript') || plugins.includes('flow')) eraseTypes(ast, babel.types);
  return ast;
}
