import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { CachedInputFileSystem, ResolveOptionsOptionalFS, Resolver } from 'enhanced-resolve';
import { cached } from '../cached';
import { realPath, statIfPossible } from '../staleness/files';
import { namesIn, otherResolverOptions, remapsFiles, variantOf } from './ambiguity';
import { isCode, isTypeScript, packageFileOf, tsconfigOf, type Tsconfig } from './configs';

export interface Found {
  /** The real path, or undefined for a built-in module and for a specifier that only the host understands. */
  readonly file: string | undefined;
  /** Another file that a bundler could resolve the specifier to. */
  findAlternative(): string | undefined;
  /** The path that a relative specifier names, if nothing is there for any host to load. */
  readonly missing?: string;
  /** The configs that could make the specifier mean another file. */
  readonly configs: readonly string[];
}

const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];
const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];
const USUAL: ResolveOptionsOptionalFS = { conditionNames: ['import', 'node'], mainFields: ['module', 'main'] };
const NOTHING: Found = { file: undefined, findAlternative: () => undefined, configs: [] };

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The specifier of `target` in the file `importer`. */
export function relativeSpecifier(importer: string, target: string): string {
  const specifier = path.relative(path.dirname(importer), target).replaceAll(path.sep, '/');
  return isRelative(specifier) ? specifier : `./${specifier}`;
}

/** Resolves as Node and TypeScript do. It caches every answer, so create a new one when files are added or removed. */
export function createResolve(): (specifier: string, importer: string) => Found {
  const resolvers = new Map<string, Resolver>();
  const tsconfigs = new Map<string, Tsconfig>();
  const remapping = new Map<string, boolean>();
  const byFolder = new Map<string, Found>();
  const byImporter = new Map<string, Map<string, Found>>();
  let fileSystem: CachedInputFileSystem | undefined;

  function resolverFor(options: ResolveOptionsOptionalFS): Resolver {
    return cached(resolvers, JSON.stringify(options), () => {
      const { CachedInputFileSystem, ResolverFactory } =
        require('enhanced-resolve') as typeof import('enhanced-resolve');
      fileSystem ??= new CachedInputFileSystem(fs, Infinity);
      return ResolverFactory.createResolver({ ...options, fileSystem, useSyncFileSystemCalls: true });
    });
  }

  function resolve(specifier: string, folder: string, aliases: string[], typeScript: boolean): Found {
    const find = (options: ResolveOptionsOptionalFS, requests = [...aliases, specifier]): string | undefined =>
      firstFound(resolverFor({ ...USUAL, ...extensionRules(typeScript), ...options }), folder, requests);
    const exact = exactFile(specifier, folder, typeScript);
    const file = exact ?? find({});
    if (!file) return { ...NOTHING, missing: missingPath(specifier, folder) };

    const tsconfig = tsconfigs.get(folder)!;
    const alias = aliases.find((each) => find({}, [each]));
    const imports = specifier.startsWith('#') ? packageFileOf(folder) : undefined;
    const findAlternative = (): string | undefined => {
      const folders = [folder, path.dirname(file)];
      const isFixed = exact && !folders.some((each) => cached(remapping, each, () => remapsFiles(each)));
      const others = isFixed ? [] : otherResolverOptions(isRelative(specifier) || alias ? [] : folders);
      return (
        others.map((options) => find(options)).find((other) => other && other !== file) ??
        variantOf(file, alias ?? specifier, tsconfig.moduleSuffixes)
      );
    };
    return { file, findAlternative, configs: [...(alias ? tsconfig.files : []), ...(imports ? [imports] : [])] };
  }

  function resolveInFolder(specifier: string, importer: string): Found {
    if (isBuiltin(specifier)) return NOTHING;
    const folder = path.dirname(importer);
    const tsconfig = cached(tsconfigs, folder, () => tsconfigOf(folder));
    const aliases = isRelative(specifier) ? [] : tsconfig.candidates(specifier, importer);
    const key = [isTypeScript(importer), folder, specifier, ...aliases].join('\0');
    return cached(byFolder, key, () => resolve(specifier, folder, aliases, isTypeScript(importer)));
  }

  return (specifier, importer) => {
    const answers = cached(byImporter, importer, () => new Map<string, Found>());
    return cached(answers, specifier, () => resolveInFolder(specifier, importer));
  };
}

/** The file that `./math.js` names in full, which needs no resolver. In TypeScript that specifier may mean math.ts. */
function exactFile(specifier: string, folder: string, typeScript: boolean): string | undefined {
  const isExact = isRelative(specifier) && !/[?#\\]/.test(specifier) && isCode(specifier);
  if (!isExact || typeScript !== isTypeScript(specifier)) return undefined;
  const file = path.resolve(folder, specifier);
  // A path through a symbolic link is left to the resolver, since another package.json may apply to the real file.
  return statIfPossible(file)?.isFile() && realPath(file) === file ? file : undefined;
}

/** Where both math.ts and math.js exist, the importer's own language comes first. */
function extensionRules(typeScript: boolean): ResolveOptionsOptionalFS {
  const inOrder = (js: string[], ts: string[]) => (typeScript ? [...ts, ...js] : [...js, ...ts]);
  return {
    extensions: inOrder(JAVASCRIPT, TYPESCRIPT),
    extensionAlias: {
      '.js': inOrder(['.js', '.jsx'], ['.ts', '.tsx']),
      '.jsx': inOrder(['.jsx'], ['.tsx']),
      '.mjs': inOrder(['.mjs'], ['.mts']),
    },
  };
}

function firstFound(resolver: Resolver, folder: string, requests: readonly string[]): string | undefined {
  for (const request of requests) {
    try {
      // To enhanced-resolve a `#` starts a fragment, unless a null character comes before it.
      const file = resolver.resolveSync(
        {},
        folder,
        path.isAbsolute(request) ? request.replaceAll('#', '\0#') : request,
      );
      if (file) return file.replaceAll('\0#', '#');
    } catch {
      // Not there: try the next.
    }
  }
  return undefined;
}

function missingPath(specifier: string, folder: string): string | undefined {
  if (!isRelative(specifier) || /[?#]/.test(specifier)) return undefined;
  const wanted = path.resolve(folder, specifier);
  const { dir, base } = path.parse(wanted);
  // A host may find ./Button as Button.vue or Button.ios.js.
  return namesIn(dir).some((name) => name === base || name.startsWith(`${base}.`)) ? undefined : wanted;
}
