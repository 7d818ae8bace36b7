import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { isCode, isInNodeModules, packageFileOf, tsconfigOf } from '../modules/configs';
import {
  flattenReachOf,
  projectAround,
  wasSearched,
  type FlattenReach,
  type ReachedModule,
} from '../project/flatten-reach';
import { stampOf } from './files';

/** What the `sources` globs match. A new object means that files or configs have changed since the last. */
export interface SourceList {
  /** The files that may be inlined from, by real path. */
  readonly sources: ReadonlySet<string>;
  /** The package.json and tsconfig.json files that decide which source an import means. */
  readonly configs: ReadonlySet<string>;
  /** The sources that a `@flatten` in another file may reach. */
  readonly flattened: ReadonlyMap<string, ReachedModule>;
  /** Sources, configs, and the files that decide `flattened`. Sorted. */
  readonly tracked: readonly string[];
  /** The deepest folder that holds every source. */
  readonly root: string;
}

const lists = new Map<string, { list: SourceList; stamps: [string, number][]; reaches: [string, FlattenReach][] }>();

/** Lists the sources. It runs for every file, so it globs again only when a folder or a config has changed. */
export function listSources(globs: readonly string[], base: string): SourceList {
  const key = [base, ...globs].join('\0');
  const known = lists.get(key);
  const isCurrent =
    known?.stamps.every(([watched, stamp]) => stampOf(watched) === stamp) &&
    known.reaches.every(([root, reach]) => flattenReachOf(root) === reach);
  if (isCurrent) return known!.list;

  const matched = scan(globs, base);
  const reaches = projectRootsOf(matched, base).map((root): [string, FlattenReach] => [
    root,
    flattenReachOf(root, root !== base),
  ]);
  const list = mergeSourceLists([matched, ...reaches.flatMap(([, reach]) => flattenedPartOf(matched, reach) ?? [])]);
  const watched = [...foldersOf(list), ...list.configs];
  lists.set(key, { list, stamps: watched.map((entry) => [entry, stampOf(entry)]), reaches });
  return list;
}

/** Plugins that run together share their sources. */
export function mergeSourceLists(lists: SourceList[]): SourceList {
  const sources = new Set(lists.flatMap((list) => [...list.sources]));
  return {
    sources,
    configs: new Set(lists.flatMap(({ configs }) => [...configs])),
    flattened: new Map(lists.flatMap(({ flattened }) => [...flattened])),
    tracked: [...new Set(lists.flatMap(({ tracked }) => tracked))].sort(),
    root: commonFolder([...sources]),
  };
}

/** The folders in which importers are looked for: that of the config, and the sources' package if it lies elsewhere. */
function projectRootsOf({ sources, root }: SourceList, base: string): string[] {
  flattenReachOf(base, true);
  const own = [...sources].filter((file) => !isInNodeModules(file));
  return own.every((file) => wasSearched(base, file)) ? [base] : [...new Set([base, projectAround(root)])];
}

function flattenedPartOf(list: SourceList, { flattening, modules }: FlattenReach): SourceList | undefined {
  const flattened = new Map([...modules].filter(([file]) => list.sources.has(file)));
  const tracked = [...flattening, ...[...flattened.values()].flatMap(({ loads = [] }) => loads)];
  return flattened.size > 0 ? { ...list, flattened, tracked } : undefined;
}

function scan(globs: readonly string[], base: string): SourceList {
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const included = globs.filter((glob) => !glob.startsWith('!'));
  const files = included.flatMap((glob) => match(glob, excluded, base));
  const sources = new Set(files.filter(isCode));
  if (sources.size === 0) throw noMatch(globs.join('", "'), base);

  const configs = new Set<string>();
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    const packageFile = packageFileOf(folder);
    if (packageFile) configs.add(packageFile);
    for (const file of tsconfigOf(folder).files) configs.add(file);
  }
  return {
    sources,
    configs,
    flattened: new Map(),
    tracked: [...sources, ...configs],
    root: commonFolder([...sources]),
  };
}

function match(glob: string, excluded: readonly string[], base: string): string[] {
  const anywhere = excluded.filter((each) => each.startsWith('**'));
  const named = new Set(excluded.flatMap((each) => (anywhere.includes(each) ? [] : expand(each, [], base))));
  // `**/*.js` means the project's own files. A glob has to name `node_modules` to match a package.
  const dependencies = glob.includes('node_modules') ? [] : ['**/node_modules/**'];
  const files = expand(glob, [...anywhere, ...dependencies], base).filter((file) => !named.has(file));
  const usable = files.filter((file) => isCode(file) || file.endsWith('.json'));
  if (usable.length === 0) throw noMatch(glob, base);
  return usable.map((file) => realpathSync.native(file));
}

/** The leading part of a glob that exists on disk is taken literally, as in `app/(shop)/[id]/*.js`. */
function expand(glob: string, ignore: string[], base: string): string[] {
  const { escapePath, globSync } = require('tinyglobby') as typeof import('tinyglobby');
  const parts = (path.isAbsolute(glob) ? path.relative(base, glob).replaceAll(path.sep, '/') : glob).split('/');
  const literal = parts.findLastIndex((_, index) => existsSync(path.join(base, ...parts.slice(0, index + 1)))) + 1;
  // Start the search after any leading `..`, since `**` does not match above the folder that it starts from.
  const above = parts.findLastIndex((part, index) => part === '..' && index < literal) + 1;
  const pattern = [...parts.slice(above, literal).map(escapePath), ...parts.slice(literal)].join('/');
  const cwd = path.join(base, ...parts.slice(0, above));
  return globSync(pattern || '**', { cwd, absolute: true, ignore }).map((file) => path.resolve(file));
}

function noMatch(glob: string, base: string): Error {
  return new Error(`"${glob}" in the option "sources" matches no JavaScript or TypeScript file under ${base}.`);
}

function commonFolder(files: readonly string[]): string {
  let folder = path.dirname(files[0]);
  for (const file of files) {
    while (!file.startsWith(path.join(folder, path.sep)) && folder !== path.dirname(folder)) {
      folder = path.dirname(folder);
    }
  }
  return folder;
}

/** The folders to watch. Adding, renaming or deleting a file changes the stamp of its folder. */
function foldersOf({ sources, root }: SourceList): Set<string> {
  const folders = new Set([root]);
  for (const file of sources) {
    for (let folder = path.dirname(file); !folders.has(folder); folder = path.dirname(folder)) folders.add(folder);
  }
  return folders;
}
