// Prints a file so that its source map names the other files that code was pasted from.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { aliasPositions, resolveAliases } from '../maps/aliases';
import { nameBeside, traceThrough } from '../maps/compose';
import type { EncodedMap } from '../maps/encoded-map';
import { ownMapOf } from '../maps/own-map';
import { currentVersion, realPath } from '../sources/staleness/files';
import { isOurs, passesOf } from './other-plugins';

interface GeneratorOptions {
  sourceMaps?: unknown;
  sourceFileName: string;
  inputSourceMap?: EncodedMap;
  experimental_preserveFormat?: boolean;
}

type Generate = (ast: t.File, options: GeneratorOptions, code: string) => { code: string; map: EncodedMap };

/** The files that this copy of core has changed, so that only one of our plugins prints each. */
const changedFiles = new WeakMap<t.File, Babel.TransformOptions>();

export function takeOverPrinting({ ast, opts }: Babel.BabelFile): void {
  // Babel lets only one plugin print a file.
  const isTaken = passesOf(opts)
    .flat()
    .some((plugin) => 'generatorOverride' in plugin && plugin.generatorOverride && !isOurs(plugin));
  // Rollup would drop the positions in other files. That of the call is better than none.
  if (!isTaken && opts.caller?.name !== '@rollup/plugin-babel') changedFiles.set(ast, opts);
}

/** Babel's hook. Its own generator has no `sourcesContent` for a second file, and looks all up in the input map. */
export function generatorOverride(
  ast: t.File,
  { inputSourceMap, ...options }: GeneratorOptions,
  code: string,
  generate: Generate,
): object | undefined {
  const given = changedFiles.get(ast);
  changedFiles.delete(ast);
  if (!given?.filename || !options.sourceMaps || options.experimental_preserveFormat) return undefined;
  const aliased = aliasPositions(ast.program);
  if (!aliased) return undefined;
  const printed = generate(ast, options, code);
  aliased.undo();

  const ownName = options.sourceFileName.replaceAll('\\', '/');
  const ownFile = realPath(given.filename);
  const nameOf = (file: string): string => nameBeside(ownName, ownFile, file);
  const inputMaps = new Map(inputSourceMap && [[ownName, inputSourceMap]]);
  const resolved = resolveAliases(printed.map, {
    aliasesOf: (source) => (source === ownName ? aliased.aliases : undefined),
    nameOf,
    add(file) {
      const text = currentVersion(file)?.text;
      const own = text && (given.inputSourceMap as unknown) !== false && ownMapOf(file, text);
      if (own) inputMaps.set(nameOf(file), { ...own, sources: own.sources.map((each) => each && nameOf(each)) });
      return text;
    },
  });
  const map = inputMaps.size > 0 ? traceThrough(resolved, inputMaps) : resolved;
  // `__mergedMap` tells Babel that the input map has been applied.
  return { code: printed.code, map, __mergedMap: map };
}
