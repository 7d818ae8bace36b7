import path from 'node:path';
import { hashOf, metroFingerprints, whileWatching } from './fingerprint';
import type { Listing } from './listing';
import { watchers } from './watchers';

/** The tool that runs Babel, and what the user has told us for its sake. */
export interface Host {
  /** Babel's `caller.name`. */
  readonly name: string | undefined;
  readonly env: string;
  readonly fingerprint: string | undefined;
}

/** Says how the host could serve an importer compiled against an older source, or nothing if it cannot. */
type Check = (host: Host, listing: Listing) => string | undefined;

const fresh: Check = () => undefined;

const needsCompanion: Check = () =>
  watchers().size > 0
    ? undefined
    : 'Rollup and Vite do not watch the sources unless the plugin "babel-preset-inline/rollup" runs in the same thread as Babel. Add it to their plugins.';

const needsFingerprint: Check = ({ name, fingerprint }, listing) => {
  if (fingerprint === undefined) {
    return `${name} may cache a file without regard to its sources. Set the option "fingerprint" to fingerprint(sources).`;
  }
  const hash = hashOf(listing);
  if (fingerprint === hash) return undefined;
  return fingerprint === whileWatching(hash)
    ? `${name} keeps compiled files in memory while it watches. Run it without --watch, or without --runInBand under Jest.`
    : 'the option "fingerprint" is not that of the sources as they are now. Compute it with fingerprint(sources) in a JavaScript config, from the same globs.';
};

const needsCacheVersion: Check = ({ env }, listing) => {
  const hash = hashOf(listing);
  // Metro sets BABEL_ENV to "development" for every development bundle.
  if (env === 'development' || metroFingerprints().includes(whileWatching(hash))) {
    return 'a running Metro server does not compile an importer again when a source changes. Release bundles are inlined.';
  }
  return metroFingerprints().includes(hash)
    ? undefined
    : 'Metro caches a file without regard to its sources. Set cacheVersion to fingerprint(sources) in metro.config.js.';
};

const CHECKS = new Map<string, Check>([
  // These follow Babel's external dependencies.
  ['@babel/cli', fresh],
  ['babel-loader', fresh],
  // Our own command caches nothing.
  ['babel-inline', fresh],
  ['@rollup/plugin-babel', needsCompanion],
  ['metro', needsCacheVersion],
]);

/** Why a copy from another file could go stale under this host, with what to change. */
export function staleRisk(host: Host, listing: Listing): string | undefined {
  if (host.name !== undefined) return (CHECKS.get(host.name) ?? needsFingerprint)(host, listing);
  // Vite's Babel plugins give no caller, like a script that calls Babel itself.
  const command = path.parse(process.argv[1] ?? '').name;
  return (['vite', 'vitest', 'rolldown'].includes(command) ? needsCompanion : fresh)(host, listing);
}
