import path from 'node:path';
import type * as t from '@babel/types';
import { NUXT_CALL } from '../compilers/framework-calls';
import type { Toolchain } from '../compilers/toolchain';
import { packagesUsedIn } from '../sources/modules/configs';
import * as others from './other-plugins';

export interface ParsedFile {
  filename: string | undefined;
  /** Undefined if Babel was given a tree without its text. */
  code: string | undefined;
  ast: t.File;
  /** The type syntax that the file was parsed with. Undefined if its types are erased already. */
  types: 'typescript' | 'flow' | undefined;
}

const JSX_LIBRARIES = [
  ['solid', /^(solid-js|@solidjs)(\/|$)/],
  ['vue', /^(vue|nuxt)(\/|$)/],
  ['react', /^(p?react|react-dom|react-native)(\/|$)/],
] as const;

export function toolchainOf(plugins: others.LoadedPlugin[], file: ParsedFile): Toolchain {
  const { filename = '', code, ast, types } = file;
  const strips = plugins.some(types === 'flow' ? others.stripsFlow : others.stripsTypeScript);
  return {
    reactCompiler:
      plugins.some(others.isReactCompiler) || importsOf(ast).some((name) => /^react[/-]compiler-runtime$/.test(name)),
    fastRefresh: plugins.some(others.isFastRefresh),
    worklets: plugins.some(others.isWorklets),
    lazyJsx: lazyJsxOf(plugins, file),
    runes: /\.svelte(\.|\?|$)/.test(path.basename(filename)),
    nuxt: !!code && NUXT_CALL.test(code) && packagesUsedIn(path.dirname(filename)).includes('nuxt'),
    mocks: !code || (/\b(jest|vi)\b/.test(code) && /mock|hoisted/i.test(code)),
    sloppyModules: sloppyModulesOf(plugins),
    isTypeScript: types === 'typescript',
    keepsTypes: types !== undefined && (!strips || plugins.some(others.writesTypeMetadata)),
    keepsModules: !plugins.some(others.lowersModules) && !/\.m[jt]s$/.test(filename),
  };
}

export function sloppyModulesOf(plugins: others.LoadedPlugin[]): Toolchain['sloppyModules'] {
  // Only the first module transform counts: after it there is no ES module left to transform.
  if (plugins.find(others.lowersModules)?.options?.strictMode !== false || plugins.some(others.addsUseStrict))
    return undefined;
  return {
    classes: plugins.some(others.lowersClasses),
    fields: plugins.some(others.lowersFields),
    privateMethods: plugins.some(others.lowersPrivateMethods),
  };
}

function importsOf({ program }: t.File): string[] {
  return program.body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.source.value : []));
}

/** Which framework will compile the JSX: by a plugin in this build, or else by the nearest hint, such as an import. */
function lazyJsxOf(plugins: others.LoadedPlugin[], { filename, code, ast }: ParsedFile): Toolchain['lazyJsx'] {
  if (plugins.some(others.isSolid)) return 'solid';
  if (plugins.some(others.isVueJsx)) return 'vue';
  if (plugins.some(others.isReactJsx) || /\.[cm]?ts$/.test(filename ?? '') || (code && !/<\/|\/>/.test(code)))
    return undefined;
  const pragmas = ast.comments?.flatMap(({ value }) => /@jsxImportSource\s+(\S+)/.exec(value)?.[1] ?? []) ?? [];
  const library =
    libraryAmong(pragmas) ??
    libraryAmong(importsOf(ast)) ??
    libraryAmong(filename ? packagesUsedIn(path.dirname(filename)) : []);
  return library === 'react' ? undefined : library;
}

function libraryAmong(names: string[]): (typeof JSX_LIBRARIES)[number][0] | undefined {
  return JSX_LIBRARIES.find(([, pattern]) => names.some((name) => pattern.test(name)))?.[0];
}
