import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { ResolveOptionsOptionalFS, Resolver } from 'enhanced-resolve';
import { packageFileOf, type Tsconfig, tsconfigOf } from './configs';

export interface Resolution {
  /** The real path, or undefined for a built-in module and for a specifier that only the host understands. */
  readonly file: string | undefined;
  /** Another file that the same specifier means on some platform. */
  readonly rival?: string;
  /** The path that a relative specifier names, if nothing is there for any host to load. */
  readonly missing?: string;
  /** The configs that could make the specifier mean another file. */
  readonly configs: readonly string[];
}

export type Resolve = (specifier: string, importer: string) => Resolution;

const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];
const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];

// Babel is not told which platform it builds for, so a specifier has to mean one file on all of them.
const PLATFORMS: readonly ResolveOptionsOptionalFS[] = [
  { conditionNames: ['import', 'node'], mainFields: ['module', 'main'] },
  {
    conditionNames: ['import', 'module', 'browser', 'development'],
    mainFields: ['browser', 'module', 'main'],
    aliasFields: ['browser'],
  },
  { conditionNames: ['import', 'react-native', 'production'], mainFields: ['react-native', 'module', 'main'] },
];
const PLATFORM_SUFFIXES = ['.ios', '.android', '.native', '.web'];

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function isTypeScript(file: string): boolean {
  return TYPESCRIPT.includes(path.extname(file));
}

/** Resolves as Node and TypeScript do. It remembers every answer, so make a new one when files come or go. */
export function createResolve(): Resolve {
  const { CachedInputFileSystem, ResolverFactory } = require('enhanced-resolve') as typeof import('enhanced-resolve');
  const fileSystem = new CachedInputFileSystem(fs, Infinity);
  const resolversFor = (typeScript: boolean) =>
    PLATFORMS.map((platform) =>
      ResolverFactory.createResolver({
        ...platform,
        ...extensionRules(typeScript),
        fileSystem,
        useSyncFileSystemCalls: true,
      }),
    );
  const resolvers = { fromTypeScript: resolversFor(true), fromJavaScript: resolversFor(false) };
  const tsconfigs = new Map<string, Tsconfig>();
  const answers = new Map<string, Resolution>();

  function resolve(specifier: string, folder: string, platforms: Resolver[]): Resolution {
    if (isBuiltin(specifier)) return { file: undefined, configs: [] };
    if (!tsconfigs.has(folder)) tsconfigs.set(folder, tsconfigOf(folder));
    const tsconfig = isRelative(specifier) ? undefined : tsconfigs.get(folder);
    const aliases = tsconfig?.candidates(specifier) ?? [];
    const [file, ...others] = platforms.map((resolver) => firstFound(resolver, folder, [...aliases, specifier]));
    if (!file) return { file, missing: missingPath(specifier, folder), configs: [] };

    const rival = others.find((other) => other && other !== file) ?? platformTwin(specifier, file);
    const isAlias = firstFound(platforms[0], folder, aliases) !== undefined;
    const imports = specifier.startsWith('#') ? packageFileOf(folder) : undefined;
    return { file, rival, configs: [...(isAlias ? tsconfig!.files : []), ...(imports ? [imports] : [])] };
  }

  return (specifier, importer) => {
    const folder = path.dirname(importer);
    const language = isTypeScript(importer) ? 'fromTypeScript' : 'fromJavaScript';
    const key = `${language}\0${folder}\0${specifier}`;
    if (!answers.has(key)) answers.set(key, resolve(specifier, folder, resolvers[language]));
    return answers.get(key)!;
  };
}

/** Where both math.ts and math.js exist, the importer's own language wins. */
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
      const file = resolver.resolveSync({}, folder, request);
      if (file) return file;
    } catch {
      // Not there: try the next.
    }
  }
  return undefined;
}

/** Metro prefers math.ios.js to math.js. */
function platformTwin(specifier: string, file: string): string | undefined {
  const { dir, name, ext } = path.parse(file);
  if (specifier.endsWith(ext)) return undefined;
  return PLATFORM_SUFFIXES.flatMap((suffix) =>
    ['.js', '.jsx', '.ts', '.tsx'].map((extension) => path.join(dir, name + suffix + extension)),
  ).find((twin) => fs.existsSync(twin));
}

function missingPath(specifier: string, folder: string): string | undefined {
  if (!isRelative(specifier) || /[?#]/.test(specifier)) return undefined;
  const wanted = path.resolve(folder, specifier);
  const { dir, base } = path.parse(wanted);
  // A host may find ./Button as Button.vue or Button.ios.js.
  const siblings = fs.statSync(dir, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(dir) : [];
  return siblings.some((name) => name === base || name.startsWith(`${base}.`)) ? undefined : wanted;
}
