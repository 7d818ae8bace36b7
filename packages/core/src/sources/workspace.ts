import path from 'node:path';
import type * as t from '@babel/types';
import { realPath } from './freshness/files';
import { dependenciesOf, importerOf, typeDependenciesOf } from './importer';
import type { Importer } from './imports';
import type { Library, ReadySource } from './library';
import { isTypeScript } from './modules/configs';
import { followImport, type Origin, type Request } from './modules/follow-export';
import type { ModuleGraph, Source } from './modules/graph';
import { NAMESPACE, type Import } from './modules/record';
import { isPending } from './territory';

/** Takes a source through the plugins. `importerOf` tells what a tree of that source imports. */
export type Compile = (source: Source, importerOf: (program: t.Program) => Importer) => ReadySource;

/** The sources of one build, and what has been worked out about them. An edit voids all of that but the parsing. */
export class Workspace implements Library {
  private readonly origins = new Map<string, { via: Request; origin: Origin }>();
  private readonly readied = new Map<Source, ReadySource | Error>();
  private readonly sideEffectFree = new Map<string, boolean>();
  private readonly warnings = new Set<string>();
  private inner: Workspace | undefined;

  constructor(
    public graph: ModuleGraph,
    private readonly compile: Compile,
    readonly keepsImports = false,
    private readonly isInner = false,
  ) {}

  /** Undefined if the file imports no source. Otherwise all that it can reach is checked for edits, and given to `staleRisk`. */
  open(program: t.Program, filename: string, staleRisk: (read: string[]) => string | undefined): Importer | undefined {
    const file = realPath(filename);
    const dependencies = [
      ...dependenciesOf(program, file, this.graph),
      ...(isTypeScript(file) ? typeDependenciesOf(program, file, this.graph) : []),
    ];
    if (dependencies.length === 0) return undefined;

    const targets = new Set(dependencies.flatMap((dependency) => dependency.file ?? []));
    let read = this.sourcesBehind(targets);
    if (read.some((source) => this.graph.isEdited(source))) {
      this.forget();
      read = this.sourcesBehind(targets);
    }
    return importerOf(file, dependencies, this, staleRisk(read));
  }

  follow(via: Request, name: Import['name']): Origin {
    // Files of one folder and language share their answers, which spares a search of the barrel for each.
    const from = `${path.dirname(via.from)}${path.sep}*${path.extname(via.from)}`;
    const resolution = this.graph.resolve(via.specifier, via.from);
    const key = `${from}\0${resolution.isSource && resolution.file}\0${via.specifier}${name === NAMESPACE ? '' : `\0${name}`}`;
    if (!this.origins.has(key)) this.origins.set(key, { via, origin: followImport(this.graph, via, name) });
    const { via: first, origin } = this.origins.get(key)!;
    return origin.kind === 'export' && origin.via === first ? { ...origin, via } : origin;
  }

  ready(source: Source): ReadySource | Error {
    if (!this.readied.has(source)) {
      try {
        this.readied.set(
          source,
          this.compile(source, (program) => this.asImporter(program, source)),
        );
      } catch (error) {
        if (isPending(error)) throw error;
        this.readied.set(source, new Error((error as Error).message.split('\n')[0]));
      }
    }
    return this.readied.get(source)!;
  }

  isSideEffectFree(file: string): boolean {
    if (!this.sideEffectFree.has(file)) this.sideEffectFree.set(file, this.examine(file));
    return this.sideEffectFree.get(file)!;
  }

  isNews(warning: string): boolean {
    return this.warnings.size < this.warnings.add(warning).size;
  }

  private examine(file: string): boolean {
    const source = this.graph.load(file);
    // Where a cycle is entered decides the order in which its modules run.
    if ('problem' in source || this.graph.reachedFrom(source.file).has(source.file)) return false;
    // A host may fail the build for the import alone.
    if (source.directive || this.graph.sideOf(source)) return false;
    const ready = this.ready(source);
    if (ready instanceof Error || !ready.isInert) return false;
    return ready.record.requests.every((specifier) => {
      const { file: imported, isSource, rival } = this.graph.resolve(specifier, source.file);
      return isSource && !rival && this.isSideEffectFree(imported!);
    });
  }

  /**
   * A source does not look into the imports that lead back to it, so readying never runs in a circle. One that has to
   * sees them as an inner workspace has them, in which none does.
   */
  private asImporter(program: t.Program, source: Source): Importer {
    const { file } = source;
    if (!this.isInner && mayMakeHelper(source) && this.graph.reachedFrom(file).has(file)) {
      this.inner ??= new Workspace(this.graph, this.compile, this.keepsImports, true);
      return importerOf(file, dependenciesOf(program, file, this.graph), this.inner);
    }
    const importer = importerOf(file, dependenciesOf(program, file, this.graph), this);
    const leadsOn = (target: string | undefined): boolean => !target || !this.graph.reachedFrom(target).has(file);
    return { ...importer, entries: importer.entries.filter((entry) => leadsOn(entry.file)) };
  }

  private sourcesBehind(targets: Set<string>): string[] {
    const files = new Set(targets);
    for (const target of targets)
      for (const [file, isSource] of this.graph.reachedFrom(target)) if (isSource) files.add(file);
    return [...files];
  }

  private forget(): void {
    this.graph = this.graph.renewed();
    this.inner = undefined;
    for (const memo of [this.origins, this.readied, this.sideEffectFree]) memo.clear();
  }
}

/** `const isAtom = createPredicate(…)`: once that is inlined, it may be a function that importers can take along. */
function mayMakeHelper({ ast, record }: Source): boolean {
  const callsImport = ({ init }: t.VariableDeclarator): boolean =>
    init?.type === 'CallExpression' && init.callee.type === 'Identifier' && record.imports.has(init.callee.name);
  return ast.program.body.some((node) => node.type === 'VariableDeclaration' && node.declarations.some(callsImport));
}
