// Makes Babel parse a file's text as the preprocessors have edited it.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { contains } from '../ast/walk';
import { inTurn, type Edit, type Parse } from '../preprocess';
import { Report } from '../report/report';
import { isOurs, passesOf } from './other-plugins';

/** The key that marks an edited program. It is set in `program.extra`, which survives cloning the tree. */
const EDITED = 'inlineEdited';
/** The key for the list of edits. It is set on the parser options, the only object our plugins share before parsing. */
const PLAN = Symbol.for('babel-preset-inline.edits');

type ParserOptions = Babel.ParserOptions & {
  sourceFileName?: string;
  [PLAN]?: { edits: Edit[]; otherParsers: object[] };
};

export function isEdited({ program }: t.File): boolean {
  return !!program.extra?.[EDITED];
}

/** Babel hooks that edit the text before it is parsed, since the unedited text may not even parse. */
export function parserHooks(edit: Edit): object {
  return {
    manipulateOptions(options: Babel.TransformOptions, parserOptions: ParserOptions): void {
      const otherParsers = passesOf(options)
        .flat()
        .filter((plugin) => 'parserOverride' in plugin && plugin.parserOverride && !isOurs(plugin));
      parserOptions[PLAN] = { edits: [...new Set([...(parserOptions[PLAN]?.edits ?? []), edit])], otherParsers };
    },
    parserOverride(code: string, options: ParserOptions, parse: Parse): t.File | undefined {
      const { edits, otherParsers } = options[PLAN]!;
      // Only one plugin may parse a file. Our first does, unless another may claim it: React Native's takes `@flow`.
      if (edit !== edits[0] || (otherParsers.length > 0 && code.includes('@flow'))) return undefined;
      const ast = inTurn(edits)(code, options.sourceFileName, (text, more) => parse(text, { ...options, ...more }));
      if (ast) ast.program.extra = { ...ast.program.extra, [EDITED]: true };
      return ast;
    },
  };
}

/** Applies the edits to a tree that was parsed without our hooks, as one given to `transformFromAst` is. */
export function editLate(api: typeof Babel, file: Babel.BabelFile): void {
  const { ast, code, opts } = file;
  const { edits, otherParsers } = (opts.parserOpts as ParserOptions)[PLAN]!;
  const filename = opts.filename ?? undefined;
  const parse: Parse = (text, more) =>
    api.parseSync(text, {
      filename,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      sourceType: opts.sourceType,
      plugins: otherParsers as Babel.PluginItem[],
      parserOpts: { ...opts.parserOpts, plugins: [...(opts.parserOpts?.plugins ?? [])], ...more },
    })!;
  const edited = code && !isEdited(ast) ? inTurn(edits)(code, filename, parse) : undefined;
  if (!edited) return;
  if (contains(ast.program, ({ loc }) => !loc))
    throw new Report(filename, code).error('TAGS_TOO_LATE', filename ?? 'this file', undefined);
  Object.assign(ast.program, edited.program, { extra: { ...edited.program.extra, [EDITED]: true } });
  ast.comments = edited.comments;
  file.path.scope.crawl();
}
