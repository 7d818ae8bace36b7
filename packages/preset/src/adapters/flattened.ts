import { createHash } from 'node:crypto';
import path from 'node:path';
import {
  cached,
  flattenReachOf,
  isInNodeModules,
  projectAround,
  realPath,
  stampOf,
  wasSearched,
  type FlattenReach,
  type ReachedModule,
} from '@inline/core/sources';
import type { PresetOptions } from '../options';

/** The modules that a `@flatten` in another file may reach. They are compiled even without a mark of their own. */
export class FlattenedModules {
  private readonly reaches = new Map<string, FlattenReach>();

  /** `roots` are the folders to search, and none if functions are not inlined. More are added as files turn up. */
  constructor(
    private readonly roots: Set<string>,
    private readonly isNewBuild: boolean,
  ) {}

  get(filename: string): ReachedModule | undefined {
    if (this.roots.size === 0 || isInNodeModules(filename)) return undefined;
    const isKnown = (file: string): boolean =>
      [...this.roots].some((root) => this.reachOf(root) && wasSearched(root, file));
    const file = isKnown(filename) ? filename : realPath(filename);
    // A build may start outside its project, as when Rollup's `input` is an absolute path.
    if (!isKnown(file) && stampOf(file) !== 0) this.roots.add(projectAround(path.dirname(file)));
    return [...this.roots].map((root) => this.reachOf(root).modules.get(file)).find(Boolean);
  }

  private reachOf(root: string): FlattenReach {
    return cached(this.reaches, root, () => flattenReachOf(root, this.isNewBuild));
  }
}

/** For a host's cache key, since a module does not depend on the importers that decide this. The same in any checkout. */
export function flattenedKey({ functions }: PresetOptions, root: string): string {
  const modules = functions === false ? [] : [...flattenReachOf(path.resolve(root), true).modules.values()];
  const text = JSON.stringify(modules.map((module) => [module.path, !!module.loads]));
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
