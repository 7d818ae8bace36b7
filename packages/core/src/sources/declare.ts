import type * as Babel from '@babel/core';
import { optionError, type SharedOptions } from '../report/options';
import type { Caller } from './freshness/callers';
import { listSources, type Listing } from './freshness/listing';
import { watchers } from './freshness/watchers';

/** A plugin's `sources`, as Babel has been told of them. */
export interface DeclaredSources {
  listing: Listing;
  caller: Caller;
}

type Api = Babel.ConfigAPI & { addExternalDependency?(file: string): void };

/** Babel takes external dependencies only while it makes a plugin, so every source is declared, used or not. */
export function declareSources(
  api: Api,
  plugin: string,
  options: SharedOptions,
  dirname: string,
): DeclaredSources | undefined {
  const globs = [options.sources ?? []].flat();
  if (globs.length === 0) return undefined;
  const list = (): Listing => {
    let problem: unknown;
    // A Babel config inside a Vite config has no folder of its own, which shows under `vite build app`.
    for (const base of [dirname, ...[...watchers()].flatMap(({ root }) => root ?? [])]) {
      try {
        return listSources(globs, base);
      } catch (error) {
        problem ??= error;
      }
    }
    throw optionError(plugin, (problem as Error).message);
  };
  const listing = list();
  // Edits are noticed when a source is used. The plugin is made anew only when files come or go.
  let asked = false;
  api.cache.invalidate(() => !asked || list() === listing);
  asked = true;
  for (const file of listing.tracked) api.addExternalDependency!(file);
  const name = api.caller((caller) => caller?.name);
  return { listing, caller: { name, env: api.env(), fingerprint: options.fingerprint } };
}
