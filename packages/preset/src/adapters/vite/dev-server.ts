import path from 'node:path';

interface ModuleGraph {
  getModulesByFile(file: string): Iterable<object> | undefined;
  invalidateModule(module: object): void;
}

/** The part of Vite's dev server that we use. */
export interface DevServer {
  moduleGraph: ModuleGraph;
  watcher: { add(files: string[]): void };
  environments?: Record<string, { moduleGraph: ModuleGraph }>;
}

/**
 * Invalidates the importers of a source that changes.
 * By itself, the dev server only updates the timestamps in their URLs.
 */
export class Importers {
  server: DevServer | undefined;
  private readonly sourcesByImporter = new Map<string, Set<string>>();

  note(importer: string, files: readonly string[]): void {
    if (files.length > 0)
      this.sourcesByImporter.set(fileOf(importer), new Set([...this.sourcesOf(importer), ...files]));
  }

  sourcesOf(importer: string): string[] {
    return [...(this.sourcesByImporter.get(fileOf(importer)) ?? [])];
  }

  /** The served modules that have `file` as a source. Without `file`, those that have any source. */
  modulesOn(file: string | undefined, graph: ModuleGraph): object[] {
    return [...this.sourcesByImporter]
      .filter(([, sources]) => file === undefined || sources.has(path.normalize(file)))
      .flatMap(([importer]) => [...(graph.getModulesByFile(importer) ?? [])]);
  }

  invalidate(file: string | undefined): void {
    if (!this.server) return;
    for (const { moduleGraph } of Object.values(this.server.environments ?? { only: this.server })) {
      for (const importer of this.modulesOn(file, moduleGraph)) moduleGraph.invalidateModule(importer);
    }
  }
}

/** Vite's ids have forward slashes, and may end in a query. */
function fileOf(id: string): string {
  return id.split('?')[0].replaceAll(path.sep, '/');
}
