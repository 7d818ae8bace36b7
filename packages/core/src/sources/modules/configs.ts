import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { currentVersion } from '../staleness/files';

export interface Tsconfig {
  /** The config, and those that it extends or refers to. */
  readonly files: readonly string[];
  /** The places that `paths` and `baseUrl` give for a specifier in a file. */
  candidates(specifier: string, file: string): string[];
  readonly moduleSuffixes: readonly string[];
  /** `verbatimModuleSyntax`: an import stays even if it is only used in types. */
  readonly isVerbatim: boolean;
}

const NO_TSCONFIG: Tsconfig = { files: [], candidates: () => [], moduleSuffixes: [], isVerbatim: false };

/** JavaScript or TypeScript, but no declaration file. */
export function isCode(file: string): boolean {
  return /(?<!\.d)\.[cm]?[jt]sx?$/.test(file);
}

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

export function isInNodeModules(file: string): boolean {
  return /(^|[\\/])node_modules([\\/]|$)/.test(file);
}

export function packageFileOf(folder: string): string | undefined {
  return findUp(folder, ['package.json']);
}

/** The names of the packages that the package around `folder` depends on. */
export function packagesUsedIn(folder: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = readPackage(packageFileOf(folder)) as Record<
    string,
    object
  >;
  return Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies });
}

export function readPackage(file: string | undefined): Record<string, unknown> {
  try {
    return { ...JSON.parse((file && currentVersion(file)?.text) ?? '{}') };
  } catch {
    // A broken package.json counts as empty. The tool that needs it reports the error.
    return {};
  }
}

export function tsconfigOf(folder: string): Tsconfig {
  // A published package is resolved as Node does, whatever config it was built with.
  const nearest = isInNodeModules(folder) ? undefined : findUp(folder, ['tsconfig.json', 'jsconfig.json']);
  if (!nearest) return NO_TSCONFIG;

  const { createFilesMatcher, createPathsMatcher, parseTsconfig } =
    require('get-tsconfig') as typeof import('get-tsconfig');
  // get-tsconfig reveals which files it has read only through the keys of its cache.
  const reads = new Map<string, string>();
  const files = new Set([nearest]);
  const projects = [];
  for (const file of files) {
    try {
      const project: TsConfigResult = { path: file, config: parseTsconfig(file, reads) };
      // Match JavaScript files too, since a bundler applies `paths` to them as well.
      const withScripts = { ...project.config, compilerOptions: { ...project.config.compilerOptions, allowJs: true } };
      projects.push({
        ...project,
        owns: createFilesMatcher({ path: file, config: withScripts }),
        paths: createPathsMatcher(project),
      });
      for (const reference of project.config.references ?? []) {
        const target = path.resolve(path.dirname(file), reference.path);
        files.add(statSync(target).isDirectory() ? path.join(target, 'tsconfig.json') : target);
      }
    } catch {
      // Babel itself builds with a broken tsconfig. Its aliases stay unresolved, so nothing is inlined through them.
    }
  }

  const extended = [...reads.keys()].flatMap((key) => /^readFileSync:(.+):utf8$/.exec(key)?.[1] ?? []);
  const [own, ...referenced] = projects;
  return {
    files: [...new Set([...files, ...extended.map((read) => path.resolve(read))])],
    candidates: (specifier, file) => (referenced.find(({ owns }) => owns(file)) ?? own)?.paths?.(specifier) ?? [],
    moduleSuffixes: projects.flatMap(({ config }) => config.compilerOptions?.moduleSuffixes ?? []).filter(Boolean),
    isVerbatim: projects.some(({ config }) => config.compilerOptions?.verbatimModuleSyntax),
  };
}

function findUp(folder: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => existsSync(file));
  const parent = path.dirname(folder);
  return found ?? (parent === folder ? undefined : findUp(parent, names));
}
