import type * as t from '@babel/types';
import { cached } from './cached';
import type { CompiledSource } from './compiled-source';
import { realPath } from './staleness/files';
import { dependenciesOf, importerOf, typeDependenciesOf } from './importer';
import type { Importer } from './imports';
import { isTypeScript } from './modules/configs';
import type { ModuleGraph, Source } from './modules/graph';
import { isPending, type ModuleHost } from './module-host';

/** Runs the plugins on a source. `importerOf` describes the imports of a copy of that source's tree. */
export type Compile = (
  source: Source,
  importerOf: (program: t.Program) => Importer,
  host: ModuleHost,
) => CompiledSource;

/**
 * The compiled sources of one build and the facts about them, shared by all importers.
 * An edit of any source clears everything but the parsed trees.
 */
export class SourceCache {
  private readonly compiledSources = new Map<Source, CompiledSource | Error>();
  private readonly sideEffectFree = new Map<string, boolean>();
  private readonly pureBarrels = new Map<Source, boolean>();
  private readonly warnings = new Set<string>();
  /** See `asImporter`. */
  private firstPass: SourceCache | undefined;

  constructor(
    public graph: ModuleGraph,
    private readonly compile: Compile,
    /** An import stays even with no use left, because the host only watches the files that are imported. */
    readonly keepsImports = false,
    private readonly isFirstPass = false,
  ) {}

  /**
   * Describes what a file imports from the sources, or returns undefined if it imports none. Every source that the file
   * can reach is first checked for edits. `staleRisk` gets the list of those, and says if the host could miss an edit.
   */
  open(program: t.Program, filename: string, staleRisk: (read: string[]) => string | undefined): Importer | undefined {
    const file = realPath(filename);
    const dependencies = [
      ...dependenciesOf(program, file, this.graph),
      ...(isTypeScript(file) ? typeDependenciesOf(program, file, this.graph) : []),
    ];
    if (dependencies.length === 0) return undefined;

    const targets = new Set(dependencies.flatMap((dependency) => dependency.file ?? []));
    let read = this.sourcesReachedFrom(targets);
    if (read.some((source) => this.graph.isEdited(source))) {
      this.clear();
      read = this.sourcesReachedFrom(targets);
    }
    return importerOf(file, dependencies, this, staleRisk(read));
  }

  /** An error if the plugins reject the source. */
  compiled(source: Source): CompiledSource | Error {
    return cached(this.compiledSources, source, () => {
      try {
        return this.compile(source, (program) => this.asImporter(program, source), this.graph.host);
      } catch (error) {
        if (isPending(error)) throw error;
        return new Error((error as Error).message.split('\n')[0]);
      }
    });
  }

  /** Whether the source `file`, with all that it imports, may load at any time or never without changing the program. */
  isSideEffectFree(file: string): boolean {
    return cached(this.sideEffectFree, file, () => {
      const source = this.graph.load(file);
      // The module at which a cycle is entered decides the order in which all of its modules run.
      if ('problem' in source || this.graph.isOnCycle(file)) return false;
      // Keep the import of a module with a directive or a side: a framework may fail the build for the import alone.
      if (source.directive || this.graph.sideOf(source)) return false;
      const compiled = this.compiled(source);
      if (compiled instanceof Error || !compiled.onlyDefines) return false;
      return compiled.record.requests.every((specifier) => {
        const { file: imported, isSource, alternative } = this.graph.resolve(specifier, file);
        return isSource && !alternative && this.isSideEffectFree(imported!);
      });
    });
  }

  /**
   * Whether using one export of a barrel puts no other side effect into a bundle: the barrel has none itself, and each
   * module that it imports has none or is dropped when unused.
   */
  isPureBarrel(barrel: Source): boolean {
    return cached(this.pureBarrels, barrel, () => {
      const compiled = this.compiled(barrel);
      if (compiled instanceof Error || !compiled.onlyDefines) return false;
      return barrel.record.requests.every((specifier) => {
        const { file, isSource } = this.graph.resolve(specifier, barrel.file);
        return isSource && (this.graph.droppingOf(file!) === 'surely' || this.isSideEffectFree(file!));
      });
    });
  }

  /** True the first time only, so that a build gives each general warning once. */
  isFirstWarning(warning: string): boolean {
    return this.warnings.size < this.warnings.add(warning).size;
  }

  /**
   * Describes a source's own imports. Compiling it compiles those, which on a cycle would never end, so the imports
   * that lead back to it are ignored. A source that needs them takes them from `firstPass`, where every source ignores
   * them.
   */
  private asImporter(program: t.Program, source: Source): Importer {
    const { file } = source;
    const dependencies = dependenciesOf(program, file, this.graph);
    if (!this.isFirstPass && initialisesWithImportedCall(source) && this.graph.isOnCycle(file)) {
      this.firstPass ??= new SourceCache(this.graph, this.compile, this.keepsImports, true);
      return importerOf(file, dependencies, this.firstPass);
    }
    const importer = importerOf(file, dependencies, this);
    const entries = importer.entries.filter((entry) => !entry.file || !this.graph.reachedFrom(entry.file).has(file));
    return { ...importer, entries };
  }

  private sourcesReachedFrom(targets: Set<string>): string[] {
    const files = new Set(targets);
    // The targets on one cycle share a map.
    for (const reached of new Set([...targets].map((target) => this.graph.readThrough(target))))
      reached.forEach((isSource, file) => isSource && files.add(file));
    return [...files];
  }

  private clear(): void {
    this.graph = this.graph.renewed();
    this.firstPass = undefined;
    for (const cache of [this.compiledSources, this.sideEffectFree, this.pureBarrels]) cache.clear();
  }
}

/**
 * Whether a source has a top-level `const isAtom = createPredicate(…)` that calls an import. Once that call is inlined,
 * `isAtom` may be a function that can be inlined too.
 */
function initialisesWithImportedCall({ ast, record }: Source): boolean {
  const callsImport = ({ init }: t.VariableDeclarator): boolean =>
    init?.type === 'CallExpression' && init.callee.type === 'Identifier' && record.imports.has(init.callee.name);
  return ast.program.body.some((node) => node.type === 'VariableDeclaration' && node.declarations.some(callsImport));
}
