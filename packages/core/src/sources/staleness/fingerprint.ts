import path from 'node:path';
import { currentVersion, type FileVersion } from './files';
import { outsideKey } from './outside-key';
import { listSources, type SourceList } from './source-list';

// Passes fingerprints to Metro's workers: other processes, which inherit only the environment from its config file.
const METRO_VARIABLE = 'BABEL_INLINE_METRO_FINGERPRINTS';
const WATCHING = '-watching';

/**
 * A hash of the files that `sources` matches and of `BABEL_INLINE`, for hosts whose caches know nothing of them.
 * Give it to the option `fingerprint` in a Babel config, or to `cacheVersion` in a Metro config.
 *
 * @param base The folder that the globs start from: that of the Babel config.
 */
export function fingerprint(sources: string | readonly string[], base: string = process.cwd()): string {
  const globs: unknown = typeof sources === 'string' ? [sources] : sources;
  if (!Array.isArray(globs) || !globs.every((glob) => typeof glob === 'string' && glob !== '')) {
    throw new TypeError('fingerprint(sources) takes the globs of the option "sources": an array of strings.');
  }
  const forMetro = isCalledByMetroConfig();
  // A watching process gets a different fingerprint. It keeps compiled files in memory, so it must not pick up the
  // inlined ones that a single run left on disk.
  const isWatching = process.argv.some((word) => (forMetro ? /^(start|serve)$/ : /^--watch(All)?(=true)?$/).test(word));
  const result = hashOf(listSources(globs, path.resolve(base))) + (isWatching ? WATCHING : '');
  if (forMetro) process.env[METRO_VARIABLE] = [...metroFingerprints(), result].join(' ');
  return result;
}

const hashes = new WeakMap<SourceList, { versions: (FileVersion | undefined)[]; key: string; hash: string }>();

/** Hashes the tracked files and `outsideKey`. The project's location does not count. */
export function hashOf(list: SourceList): string {
  const { tracked, root } = list;
  const versions = tracked.map(currentVersion);
  // This runs for every importer, so the texts are hashed again only after an edit.
  const known = hashes.get(list);
  const key = outsideKey();
  if (known?.key === key && known.versions.every((each, index) => each === versions[index])) return known.hash;

  const hasher = (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(key);
  tracked.forEach((file, index) =>
    hasher.update(`${file.startsWith(root) ? file.slice(root.length) : ''}\0${versions[index]?.text}\0`),
  );
  const hash = hasher.digest('hex').slice(0, 32);
  hashes.set(list, { versions, key, hash });
  return hash;
}

export function whileWatching(hash: string): string {
  return hash + WATCHING;
}

/** The values that `fingerprint` returned to the Metro config, in this process or in the one that started it. */
export function metroFingerprints(): string[] {
  return process.env[METRO_VARIABLE]?.split(' ') ?? [];
}

// Looks for metro.config in the stack. Metro's own code may also load the Babel config, where a fingerprint does
// nothing for Metro's cache.
function isCalledByMetroConfig(): boolean {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  return /[\\/]metro\.config\.[cm]?[jt]s\b/.test(stack);
}
