import path from 'node:path';
import type { Compiled } from '../rollup/transformer';

interface ModuleNode {
  importers: Set<unknown>;
}

/** The part of the `this` of Vite's `hotUpdate` hook that we use. */
export interface HotContext {
  environment: { name: string; moduleGraph: { getModuleById(id: string): ModuleNode | undefined } };
}

/**
 * Finds the modules that an edit changes in the browser. Vite takes a watched file for an import, so it would also
 * reload those that come out the same, and reload the whole page if one of them is the entry.
 */
export class HotReload {
  private readonly served = new Map<string, Compiled & { isStale?: boolean }>();

  note(id: string, compiled: Compiled): void {
    if (compiled.files.length > 0) this.served.set(id, { ...compiled });
    else this.served.delete(id);
  }

  /** `modules` are those of the edited file, which Vite would reload by itself. */
  async modulesFor(
    { environment }: HotContext,
    file: string,
    modules: ModuleNode[],
  ): Promise<ModuleNode[] | undefined> {
    const importers = [...this.served].filter(([, { files }]) => files.includes(path.normalize(file)));
    if (environment.name !== 'client' || importers.length === 0) return undefined;
    // A module stays stale until it is compiled again, so that undoing a bad edit reloads it too.
    await Promise.all(importers.map(async ([, each]) => (each.isStale ||= await each.hasChanged())));
    const stale = importers.flatMap(
      ([id, { isStale }]) => (isStale && environment.moduleGraph.getModuleById(id)) || [],
    );
    // A file that has been inlined away since it was served has no importer left, which Vite takes for an entry.
    return [...new Set([...modules.filter((module) => module.importers.size > 0), ...stale])];
  }
}
