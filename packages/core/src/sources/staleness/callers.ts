import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { hashOf, metroFingerprints, whileWatching } from './fingerprint';
import type { SourceList } from './source-list';
import { watchers } from './watchers';

/** The tool that runs Babel, and the settings that decide whether its cache can be trusted. */
export interface Caller {
  /** Babel's `caller.name`. */
  readonly name: string | undefined;
  readonly env: string;
  readonly fingerprint: string | undefined;
}

/** Explains how the host could serve an importer that was compiled against an older source. Undefined if it cannot. */
type Check = (caller: Caller, list: SourceList) => string | undefined;

const needsNothing: Check = () => undefined;

const needsCompanion: Check = () =>
  watchers().size > 0
    ? undefined
    : 'Rollup, Rolldown and Vite do not watch the sources for Babel. Use `inline()` from their adapter, such as "babel-preset-inline/vite", or add the default export of "babel-preset-inline/rollup" to their plugins, with Babel in the same thread.';

const needsFingerprint: Check = ({ name, fingerprint }, list) => {
  if (fingerprint === undefined) {
    return `${name} may cache a file without regard to its sources. Set the option "fingerprint" to fingerprint(sources).`;
  }
  const hash = hashOf(list);
  if (fingerprint === hash) return undefined;
  return fingerprint === whileWatching(hash)
    ? `${name} keeps compiled files in memory while it watches. Run it without --watch, or without --runInBand under Jest.`
    : 'the option "fingerprint" is not that of the sources as they are now. Compute it with fingerprint(sources) in a JavaScript config, from the same globs.';
};

const needsCacheVersion: Check = ({ env }, list) => {
  const hash = hashOf(list);
  // Metro sets BABEL_ENV to "development" for every development bundle.
  if (env === 'development' || metroFingerprints().includes(whileWatching(hash))) {
    return 'a running Metro server does not compile an importer again when a source changes. Release bundles are inlined.';
  }
  return metroFingerprints().includes(hash)
    ? undefined
    : 'Metro caches a file without regard to its sources. Use `withInline` from "babel-preset-inline/metro", or set cacheVersion to fingerprint(sources) in metro.config.js.';
};

const needsNextAdapter: Check = () =>
  'Next caches a file without regard to its sources or to the fingerprint. Use `withInline` from "babel-preset-inline/next" in place of the preset.';

const untested: Check = ({ name }) =>
  `nothing shows that ${name} compiles a file again when a source changes. Use the adapter for its bundler, if docs/adapters.md has one.`;

/** The check for each host. Each that can pass has a test in which the real host, caches on, picks up an edit. */
const CHECKS = new Map<string, Check>([
  // These follow Babel's external dependencies.
  ['@babel/cli', needsNothing],
  ['babel-loader', needsNothing],
  // Our own command caches nothing.
  ['babel-inline', needsNothing],
  ['@rollup/plugin-babel', needsCompanion],
  ['babel-jest', needsFingerprint],
  ['@babel/register', needsFingerprint],
  ['metro', needsCacheVersion],
  ['next-babel-turbo-loader', needsNextAdapter],
]);

/** Why a copy from another file could go stale under this host, with what to change. */
export function staleRisk(caller: Caller, list: SourceList, { parserOpts }: TransformOptions): string | undefined {
  if (caller.name !== undefined) return (CHECKS.get(caller.name) ?? untested)(caller, list);
  // Vite's and Rolldown's Babel plugins give no caller, like a script that calls Babel itself. Most set this option.
  const isBundlerPlugin =
    parserOpts?.allowAwaitOutsideFunction || /^(vite|vitest|rolldown)$/.test(path.parse(process.argv[1] ?? '').name);
  return (isBundlerPlugin ? needsCompanion : needsNothing)(caller, list);
}
