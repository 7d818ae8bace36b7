import path from 'node:path';
import { version } from '../../../../../package.json';
import { currentVersion } from './files';
import { listSources, type Listing } from './listing';

// Metro's workers are other processes, and the environment is all that they inherit from its config file.
const METRO_VARIABLE = 'BABEL_INLINE_METRO_FINGERPRINTS';
const WATCHING = '-watching';

/**
 * A hash of the files that `sources` matches, for hosts whose caches know nothing of them.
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
  // A process that keeps compiled files in memory must not pick up the inlined ones that a single run left on disk.
  const stays = process.argv.some((word) => (forMetro ? /^(start|serve)$/ : /^--watch(All)?(=true)?$/).test(word));
  const result = hashOf(listSources(globs, path.resolve(base))) + (stays ? WATCHING : '');
  if (forMetro) process.env[METRO_VARIABLE] = [...metroFingerprints(), result].join(' ');
  return result;
}

/** The same wherever the project is checked out. Another version of ours may make other copies. */
export function hashOf({ tracked, root }: Listing): string {
  const hash = (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(version);
  for (const file of tracked) {
    hash.update(`${file.startsWith(root) ? file.slice(root.length) : ''}\0${currentVersion(file)?.text}\0`);
  }
  return hash.digest('hex').slice(0, 32);
}

export function whileWatching(hash: string): string {
  return hash + WATCHING;
}

/** What `fingerprint` gave to the config of the Metro that started this process. */
export function metroFingerprints(): string[] {
  return process.env[METRO_VARIABLE]?.split(' ') ?? [];
}

// A fingerprint in the Babel config does nothing for Metro's cache, though Metro's own code may be what loads that.
function isCalledByMetroConfig(): boolean {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  return /[\\/]metro\.config\.[cm]?[jt]s\b/.test(stack);
}
