import type * as Babel from '@babel/core';
import { optionError, type SharedOptions } from '../report/options';
import type { Caller } from './staleness/callers';
import { listSources, type SourceList } from './staleness/source-list';
import { watchers } from './staleness/watchers';

/** A plugin's option `sources`, whose files have been declared to Babel as external dependencies. */
export interface DeclaredSources {
  list: SourceList;
  caller: Caller;
}

type Api = Babel.ConfigAPI & { addExternalDependency?(file: string): void };

/** Babel takes external dependencies only while it creates a plugin, so every source is declared, used or not. */
export function declareSources(
  api: Api,
  plugin: string,
  options: SharedOptions,
  dirname: string,
): DeclaredSources | undefined {
  const globs = [options.sources ?? []].flat();
  if (globs.length === 0) return undefined;
  const currentList = (): SourceList => {
    let problem: unknown;
    // Try Vite's root too. A Babel config inside a Vite config gets the working directory as its folder, which is not
    // the root under `vite build app`.
    for (const base of [dirname, ...[...watchers()].flatMap(({ root }) => root ?? [])]) {
      try {
        return listSources(globs, base);
      } catch (error) {
        problem ??= error;
      }
    }
    throw optionError(plugin, (problem as Error).message);
  };
  const list = currentList();
  // Edits are noticed when a source is used. The plugin is created again only when files are added or removed.
  let isCreated = false;
  api.cache.invalidate(() => !isCreated || currentList() === list);
  isCreated = true;
  for (const file of list.tracked) api.addExternalDependency!(file);
  const name = api.caller((caller) => caller?.name);
  return { list, caller: { name, env: api.env(), fingerprint: options.fingerprint } };
}
