import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { ResolveOptionsOptionalFS, Resolver } from 'enhanced-resolve';
import { isTypeScript, packageFileOf, tsconfigOf, type Tsconfig } from './configs';
import { namesIn, otherSetUps, twinOf } from './rivals';

export interface Found {
  /** The real path, or undefined for a built-in module and for a specifier that only the host understands. */
  readonly file: string | undefined;
  /** Another file that a bundler could pick. */
  rival(): string | undefined;
  /** The path that a relative specifier names, if nothing is there for any host to load. */
  readonly missing?: string;
  /** The configs that could make the specifier mean another file. */
  readonly configs: readonly string[];
}

const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];
const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];
const USUAL: ResolveOptionsOptionalFS = { conditionNames: ['import', 'node'], mainFields: ['module', 'main'] };
const NOTHING: Found = { file: undefined, rival: () => undefined, configs: [] };

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Resolves as Node and TypeScript do. It remembers every answer, so make a new one when files come or go. */
export function createResolve(): (specifier: string, importer: string) => Found {
  const { CachedInputFileSystem, ResolverFactory } = require('enhanced-resolve') as typeof import('enhanced-resolve');
  const fileSystem = new CachedInputFileSystem(fs, Infinity);
  const resolvers = new Map<string, Resolver>();
  const tsconfigs = new Map<string, Tsconfig>();
  const answers = new Map<string, Found>();

  function resolverFor(options: ResolveOptionsOptionalFS): Resolver {
    const key = JSON.stringify(options);
    if (!resolvers.has(key))
      resolvers.set(key, ResolverFactory.createResolver({ ...options, fileSystem, useSyncFileSystemCalls: true }));
    return resolvers.get(key)!;
  }

  function resolve(specifier: string, folder: string, aliases: string[], typeScript: boolean): Found {
    const find = (setUp: ResolveOptionsOptionalFS, requests = [...aliases, specifier]): string | undefined =>
      firstFound(resolverFor({ ...USUAL, ...extensionRules(typeScript), ...setUp }), folder, requests);
    const file = find({});
    if (!file) return { ...NOTHING, missing: missingPath(specifier, folder) };

    const tsconfig = tsconfigs.get(folder)!;
    const alias = aliases.find((each) => find({}, [each]));
    const imports = specifier.startsWith('#') ? packageFileOf(folder) : undefined;
    const findRival = (): string | undefined =>
      otherSetUps(isRelative(specifier) || alias ? [] : [folder, path.dirname(file)])
        .map((setUp) => find(setUp))
        .find((other) => other && other !== file) ?? twinOf(file, alias ?? specifier, tsconfig.moduleSuffixes);
    let rival: [string | undefined] | undefined;
    return {
      file,
      rival: () => (rival ??= [findRival()])[0],
      configs: [...(alias ? tsconfig.files : []), ...(imports ? [imports] : [])],
    };
  }

  return (specifier, importer) => {
    if (isBuiltin(specifier)) return NOTHING;
    const folder = path.dirname(importer);
    if (!tsconfigs.has(folder)) tsconfigs.set(folder, tsconfigOf(folder));
    const aliases = isRelative(specifier) ? [] : tsconfigs.get(folder)!.candidates(specifier, importer);
    const key = [isTypeScript(importer), folder, specifier, ...aliases].join('\0');
    if (!answers.has(key)) answers.set(key, resolve(specifier, folder, aliases, isTypeScript(importer)));
    return answers.get(key)!;
  };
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
