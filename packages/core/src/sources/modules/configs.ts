import { existsSync } from 'node:fs';
import path from 'node:path';

export interface Tsconfig {
  /** The config and those that it extends. */
  readonly files: readonly string[];
  /** The places that `paths` and `baseUrl` give for a specifier. */
  readonly candidates: (specifier: string) => string[];
}

const NO_TSCONFIG: Tsconfig = { files: [], candidates: () => [] };

/** JavaScript or TypeScript, but no declaration file. */
export function isCode(file: string): boolean {
  return /(?<!\.d)\.[cm]?[jt]sx?$/.test(file);
}

export function isInNodeModules(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}

export function packageFileOf(folder: string): string | undefined {
  return findUp(folder, ['package.json']);
}

export function tsconfigOf(folder: string): Tsconfig {
  // A published package is resolved as Node does, whatever config it was built with.
  const file = isInNodeModules(folder) ? undefined : findUp(folder, ['tsconfig.json', 'jsconfig.json']);
  if (!file) return NO_TSCONFIG;

  const { createPathsMatcher, parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  // The keys of its cache are the one record that get-tsconfig keeps of the files it has read.
  const reads = new Map<string, string>();
  let candidates = NO_TSCONFIG.candidates;
  try {
    candidates = createPathsMatcher({ path: file, config: parseTsconfig(file, reads) }) ?? candidates;
  } catch {
    // Babel itself builds with a broken tsconfig. Its aliases stay unresolved, so nothing is inlined through them.
  }
  const extended = [...reads.keys()].flatMap((key) => /^readFileSync:(.+):utf8$/.exec(key)?.[1] ?? []);
  return { files: [...new Set([file, ...extended.map((read) => path.resolve(read))])], candidates };
}

function findUp(folder: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => existsSync(file));
  const parent = path.dirname(folder);
  return found ?? (parent === folder ? undefined : findUp(parent, names));
}
