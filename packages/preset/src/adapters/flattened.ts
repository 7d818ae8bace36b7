import { createHash } from 'node:crypto';
import path from 'node:path';
import { flattenReachOf, realPath, type FlattenReach } from '@inline/core/sources';
import type { PresetOptions } from '../options';

/** The modules that a `@flatten` in another file may reach. They are compiled even without a mark of their own. */
export type Flattened = FlattenReach['modules'];

export function flattenedModules({ functions }: PresetOptions, root: string, isNewBuild: boolean): Flattened {
  return functions === false ? new Map() : flattenReachOf(path.resolve(root), isNewBuild).modules;
}

/** For a host's cache key, since a module does not depend on the importers that decide this. The same in any checkout. */
export function flattenedKey(options: PresetOptions, root: string): string {
  const base = realPath(path.resolve(root));
  const modules = [...flattenedModules(options, root, true)].map(([file, { loads }]) => [
    path.relative(base, file),
    !!loads,
  ]);
  return createHash('sha256').update(JSON.stringify(modules)).digest('hex').slice(0, 16);
}
