import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import { inTurn, type Parse, type Preprocessor } from '../../preprocess';
import { isTypeScript } from './configs';
import { eraseTypes } from './erase-types';
import { keepTypeRecord } from './type-record';

export type ParserPlugins = NonNullable<Babel.ParserOptions['plugins']>;

const LANGUAGES = ['typescript', 'flow', 'flowComments', 'jsx', 'estree'];

/** The syntax proposals among an importer's parser plugins. A source's language follows from its own name. */
export function proposalsOf(plugins: ParserPlugins): ParserPlugins {
  return plugins.filter((plugin) => !LANGUAGES.includes(typeof plugin === 'string' ? plugin : plugin[0]));
}

/** Parses a source into plain JavaScript. Throws a syntax error. */
export function parseSource(
  babel: typeof Babel,
  file: string,
  text: string,
  proposals: ParserPlugins,
  preprocessors: Preprocessor[] = [],
): File {
  const plugins = [...proposals];
  if (isTypeScript(file)) plugins.push('typescript');
  else if (/@flow\b/.test(text)) plugins.push('flow');
  if (!/\.[cm]?ts$/.test(file)) plugins.push('jsx');

  const parse: Parse = (code, options) =>
    babel.parseSync(code, {
      filename: file,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      highlightCode: false,
      sourceType: 'module',
      parserOpts: { plugins, sourceFilename: file, ...options },
    })!;
  const ast = inTurn(preprocessors.map((each) => each.parse))(text, file, parse) ?? parse(text);
  if (plugins.includes('typescript')) keepTypeRecord(ast.program);
  if (plugins.includes('typescript') || plugins.includes('flow')) eraseTypes(ast, babel.types.VISITOR_KEYS);
  for (const each of preprocessors) each.amend(ast, { filename: file, text, jsxFactories: [] });
  return ast;
}
