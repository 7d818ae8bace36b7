// Gets `outsideKey` into the caches of the tools that run Babel. They look at the config, and not at `api.cache`.
import { existsSync, mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { outsideKey } from '../sources/staleness/outside-key';
import type { BabelApi } from './api';

/** babel-jest and `@babel/register` hash the config as JSON, which leaves out a function unless it has `toJSON`. */
export function withKeyAsJson<Hook extends object>(hook: Hook, key: () => string = outsideKey): Hook {
  return Object.assign(hook, { toJSON: () => key() });
}

/** Wraps the default export of a plugin or preset. A host that finds every file in its cache loads it, but never calls it. */
export function keyedForHosts<Entry extends object>(entry: Entry): Entry {
  const current = stampFile();
  const folder = path.dirname(current);
  ifWritable(() => {
    for (const name of readdirSync(folder)) if (name !== path.basename(current)) rmSync(path.join(folder, name));
  });
  return withKeyAsJson(entry);
}

/**
 * babel-loader's key has no room for anything of ours, but it discards a result if one of its dependencies is gone. So
 * each result depends on an empty file that is named after the key, which a run with another key removes.
 */
export function dependOnStamp(api: BabelApi): void {
  const file = stampFile();
  api.cache.using(() => {
    ifWritable(() => {
      if (existsSync(file)) return;
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, '');
      // A watcher would take a new file for an edit.
      utimesSync(file, LONG_AGO, LONG_AGO);
    });
    return file;
  });
  api.addExternalDependency(file);
}

const LONG_AGO = 1e9;

function stampFile(): string {
  return path.resolve('node_modules/.cache/babel-preset-inline/stamps', outsideKey());
}

/** Without its stamp, babel-loader compiles every file again, which is slow but right. */
function ifWritable(work: () => void): void {
  try {
    work();
  } catch {}
}
