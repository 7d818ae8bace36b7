import { realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import { watchers } from './freshness/watchers';
import { dependenciesOf, importerOf } from './importer';
import type { Importer } from './imports';
import type { Library, ReadySource } from './library';
import { followImport, type Origin, type Request } from './modules/follow-export';
import type { ModuleGraph, Source } from './modules/graph';
import { NAMESPACE, type Import } from './modules/record';

/** Takes a source through the plugins. `importerOf` tells what a tree of that source imports. */
export type Compile = (source: Source, importerOf: (program: t.Program) => Importer) => ReadySource;

/** The sources of one build, and what has been worked out about them. An edit voids all of that but the parsing. */
export class Workspace implements Library {
  private readonly origins = new Map<string, Origin>();
  private readonly readied = new Map<Source, ReadySource | Error>();
  private readonly sideEffectFree = new Map<string | undefined, boolean>();
  private readonly warnings = new Set<string>();

  constructor(
    public graph: ModuleGraph,
    private readonly compile: Compile,
  ) {}

  /** Undefined if the file imports no source. Otherwise all that it can reach is checked for edits. */
  open(program: t.Program, filename: string, staleRisk: () => string | undefined): Importer | undefined {
    const file = realPath(filename);
    const dependencies = dependenciesOf(program, file, this.graph);
    if (dependencies.length === 0) return undefined;

    const targets = new Set(dependencies.flatMap((dependency) => dependency.file ?? []));
    let read = this.sourcesBehind(targets);
    if (read.some((source) => this.graph.isEdited(source))) {
      this.forget();
      read = this.sourcesBehind(targets);
    }
    for (const watcher of watchers()) watcher(filename, [...read, ...this.graph.listing.configs]);
    return importerOf(file, dependencies, this, staleRisk());
  }

  follow(via: Request, name: Import['name']): Origin {
    // Files of one folder and language share their answers, which spares a search of the barrel for each.
    const from = `${path.dirname(via.from)}${path.sep}*${path.extname(via.from)}`;
    const key = `${from}\0${via.specifier}${name === NAMESPACE ? '' : `\0${name}`}`;
    if (!this.origins.has(key)) this.origins.set(key, followImport(this.graph, { ...via, from }, name));
    return this.origins.get(key)!;
  }

  ready(source: Source): ReadySource | Error {
    if (!this.readied.has(source)) {
      try {
        this.readied.set(
          source,
          this.compile(source, (program) => this.asImporter(program, source.file)),
        );
      } catch (error) {
        this.readied.set(source, new Error((error as Error).message.split('\n')[0]));
      }
    }
    return this.readied.get(source)!;
  }

  isSideEffectFree(file: string | undefined): boolean {
    if (!this.sideEffectFree.has(file)) this.sideEffectFree.set(file, this.examine(file));
    return this.sideEffectFree.get(file)!;
  }

  isNews(warning: string): boolean {
    return this.warnings.size < this.warnings.add(warning).size;
  }

  private examine(file: string | undefined): boolean {
    const source = this.graph.load(file);
    // Where a cycle is entered decides the order in which its modules run.
    if (!source || 'problem' in source || this.graph.reachedFrom(source.file).has(source.file)) return false;
    const ready = this.ready(source);
    if (ready instanceof Error || !ready.isInert) return false;
    return ready.record.requests.every((specifier) => {
      const { file: imported, rival } = this.graph.resolve(specifier, source.file);
      return isBuiltin(specifier) || (!rival && this.isSideEffectFree(imported));
    });
  }

  /** A source does not look into the imports that lead back to it, so readying never runs in a circle. */
  private asImporter(program: t.Program, file: string): Importer {
    const importer = importerOf(file, dependenciesOf(program, file, this.graph), this);
    const leadsOn = (target: string | undefined): boolean => !target || !this.graph.reachedFrom(target).has(file);
    return { ...importer, entries: importer.entries.filter((entry) => leadsOn(entry.file)) };
  }

  private sourcesBehind(targets: Set<string>): string[] {
    const files = new Set(targets);
    for (const target of targets) for (const file of this.graph.reachedFrom(target)) files.add(file);
    return [...files].filter((file) => this.graph.listing.sources.has(file));
  }

  private forget(): void {
    this.graph = this.graph.renewed();
    for (const memo of [this.origins, this.readied, this.sideEffectFree]) memo.clear();
  }
}

/** The resolver gives real paths. Vite's file names can end in a query, and a file need not exist. */
function realPath(filename: string): string {
  const file = filename.replace(/\?[^/\\]*$/, '');
  try {
    return realpathSync.native(file);
  } catch {
    return file === path.dirname(file) ? file : path.join(realPath(path.dirname(file)), path.basename(file));
  }
}
