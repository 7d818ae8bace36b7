// Sorts the other loaders of a module into compilers, harmless loaders, and editors, which may change what
// the code does.
import path from 'node:path';
import type { Context, Loader } from './context';

export const OUR_LOADER = path.join(__dirname, 'loader.js');

/** Matches a loader by one of these package names, given by itself or in a path. */
function named(...names: string[]): RegExp {
  return new RegExp(String.raw`(?:^|[\\/])(?:${names.join('|').replaceAll('/', String.raw`[\\/]`)})(?:$|[\\/.?])`);
}

/** Compilers keep what the code means, but may drop its comments and lower its syntax. */
const COMPILER = named(
  '(?:awesome-typescript|babel|buble|esbuild|oxc|swc|ts|builtin:swc|next-swc)-loader',
  '@sucrase/webpack-loader',
  '@ngtools/webpack',
  'next/dist/build/babel/loader',
);

/** Harmless loaders pass a script on unchanged, or only add code that does not affect it. */
const HARMLESS = named(
  '(?:cache|eslint|source-map|svelte|thread|vue)-loader',
  'builtin:[\\w-]+',
  '@pmmmwh/react-refresh-webpack-plugin',
  '@next/react-refresh-utils',
  'next/dist',
  'next-flight-[\\w-]*loader',
);

export function isCompiler({ loader }: Loader): boolean {
  return COMPILER.test(loader);
}

/** Any loader that we do not know may change what the code means. */
export function isEditor({ loader }: Loader): boolean {
  return loader !== OUR_LOADER && !COMPILER.test(loader) && !HARMLESS.test(loader);
}

/** cache-loader's key leaves out the config, and it does not notice when an import resolves to another file. */
export function keepsStaleCopies({ loader }: Loader): boolean {
  return named('cache-loader').test(loader);
}

/** Without it, webpack and Rspack do not read the map that a file names in a comment. */
export function readsOwnMaps({ loader }: Loader): boolean {
  return named('source-map-loader').test(loader);
}

/** The `use` of a rule, or the `loaders` of one of Turbopack's. */
export function loadersIn(use: unknown): Loader[] {
  return ([use].flat() as (Loader | string | undefined)[]).flatMap((item) =>
    typeof item === 'string' ? { loader: item } : item?.loader ? item : [],
  );
}

export function chainOf({ loaders }: Context): Loader[] {
  return loaders.map(({ path: loader, options, ident }) => ({ loader, options, ident }));
}

interface ImportRule {
  libraryName: string;
}

interface CompilerOptions {
  define?: object;
  transformImport?: ImportRule[];
  rspackExperiments?: { import?: ImportRule[]; pluginImport?: ImportRule[] };
  jsc?: { transform?: { optimizer?: { globals?: { vars?: object } } } };
}

/** The free names that esbuild or SWC is told to replace, with the code for each. */
export function definedBy(loaders: Loader[]): Record<string, unknown> {
  const tables = loaders.filter(isCompiler).map(({ options }) => {
    const { define, jsc } = (options ?? {}) as CompilerOptions;
    return { ...define, ...jsc?.transform?.optimizer?.globals?.vars };
  });
  return Object.assign({}, ...tables);
}

/** The rule by which Rspack's SWC sends `import { a } from 'kit'` to another module, such as `kit/lib/a`. */
export function importRuleFor(specifier: string, loaders: Loader[]): ImportRule | undefined {
  const rules = loaders.filter(isCompiler).flatMap(({ options }) => {
    const { transformImport, rspackExperiments: old } = (options ?? {}) as CompilerOptions;
    return [transformImport, old?.import, old?.pluginImport].flatMap((list) => list ?? []);
  });
  return rules.find(({ libraryName }) => libraryName === specifier);
}
