// Has Babel work on what a preprocessor makes of a file's text.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { contains } from '../ast/walk';
import type { Parse, Preprocessor } from '../preprocess';
import { Report } from '../report/report';

type Edit = NonNullable<Preprocessor['parse']>;
type ParserOptions = Babel.ParserOptions & { sourceFileName?: string };

/** In the program's `extra`, which a copy of the tree keeps. */
const EDITED = 'inlineEdited';

export function isEdited({ program }: t.File): boolean {
  return !!program.extra?.[EDITED];
}

/** Babel's `parserOverride`. It comes before the parser, since the text as it is written may not even parse. */
export function parserFor(edit: Edit): (code: string, options: ParserOptions, parse: Parse) => t.File | undefined {
  return (code, options, parse) => {
    // React Native's preset claims these for another parser, and Babel lets only one plugin do so.
    if (code.includes('@flow')) return undefined;
    const ast = edit(code, options.sourceFileName, (text, more) => parse(text, { ...options, ...more }));
    if (ast) ast.program.extra = { ...ast.program.extra, [EDITED]: true };
    return ast;
  };
}

/** For a tree that was parsed without us. */
export function editLate(api: typeof Babel, file: Babel.BabelFile, edit: Edit): void {
  const { ast, code, opts } = file;
  const filename = opts.filename ?? undefined;
  const parse: Parse = (text, more) =>
    api.parseSync(text, {
      filename,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      sourceType: opts.sourceType,
      parserOpts: { ...opts.parserOpts, ...more },
    })!;
  const edited = code && !isEdited(ast) ? edit(code, filename, parse) : undefined;
  if (!edited) return;
  if (contains(ast.program, ({ loc }) => !loc))
    throw new Report(filename, code).error('TAGS_TOO_LATE', filename ?? 'this file', undefined);
  Object.assign(ast.program, edited.program, { extra: { ...edited.program.extra, [EDITED]: true } });
  ast.comments = edited.comments;
  file.path.scope.crawl();
}
