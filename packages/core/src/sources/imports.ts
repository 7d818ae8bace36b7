import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isMember, unwrap, variableRead, withoutExport } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import { replaceReads, rootOf } from '../constants/reads';
import type { Engine } from '../engine';
import type { Skip } from '../report/catalogue';
import type { Subject } from '../report/report';
import type { OnSkip } from '../report/types';
import type { CompiledSource } from './compiled-source';
import { findExtenders, type Extender } from './extenders';
import { ImportUses, type Need } from './import-uses';
import { isTypeScript } from './modules/configs';
import { followImport, unreadable, type Export, type Origin, type ModuleRequest } from './modules/follow-export';
import type { TypeExport } from './modules/follow-type';
import { importedName, NAMESPACE, type Import } from './modules/record';
import type { SourceCache } from './source-cache';

/** An import declaration that names a source. */
export interface Entry {
  declaration: t.ImportDeclaration;
  file: string | undefined;
  /** Why nothing may be inlined through it. */
  obstacle: Skip | undefined;
  /** Why nothing may be inlined into a hoisted function, which a cycle could call before this import has run. */
  earlyObstacle: Skip | undefined;
}

/** A file that imports from the sources. */
export interface Importer {
  file: string;
  sources: SourceCache;
  entries: Entry[];
  onCycle: boolean;
}

/** A top-level variable of a source, as seen from an importer. */
export interface Foreign {
  module: CompiledSource;
  variable: Variable;
  origin: Export;
}

/** An imported name, or a member of an imported namespace, that leads to a variable of a source. */
export interface ResolvedImport {
  entry: Entry;
  foreign: Foreign;
  /** Why it may not be inlined. */
  obstacle?: Skip;
  /** Its local name, if only types use it. */
  typeName?: string;
}

/** Without `foreign`, the source could not be read. */
export type Imported = ResolvedImport | { entry: Entry; foreign?: undefined; obstacle: Skip; typeName?: string };

interface Binding {
  entry: Entry;
  origin: Origin;
  obstacle: Skip | undefined;
}

export function isCycle(obstacle: Skip | undefined): boolean {
  return obstacle?.code === 'IMPORT_CYCLE';
}

/** Resolves one file's imports to the variables of sources. */
export class Imports {
  readonly uses: ImportUses;
  private readonly bindings = new Map<Variable | undefined, Binding>();

  private extenders: Map<string, Extender[]> | undefined;

  /** The imports that only types use. Each is resolved on demand. */
  private readonly types: (() => Imported | undefined)[] = [];

  constructor(
    readonly engine: Engine,
    readonly importer: Importer,
  ) {
    const { file: from, sources, entries } = importer;
    this.uses = new ImportUses(engine, sources, from);
    for (const entry of entries) {
      const { specifiers, source } = entry.declaration;
      for (const specifier of specifiers) {
        const variable = variableOf(specifier.local);
        if (!variable?.references) {
          if (isTypeScript(from))
            this.types.push(() => this.asType(entry, importedName(specifier), specifier.local.name));
          continue;
        }
        const origin = followImport(sources.graph, { from, specifier: source.value }, importedName(specifier));
        const obstacle: Skip | undefined = variable.seenByEval
          ? { code: 'DIRECT_EVAL' }
          : this.obstacleThrough(entry, origin);
        this.bindings.set(variable, { entry, origin, obstacle });
      }
    }
    this.noteWrittenNamespaces();
    this.markConstantImports();
    this.flagInitialisedReferences();
  }

  find(node: t.Node): Imported | undefined {
    const binding = this.bindingAt(node);
    return binding && this.imported(binding);
  }

  /** Resolves an import that is not in the file yet, and is to be added after `entry`. `read` may be a member of it. */
  follow(entry: Entry, request: ModuleRequest, name: Import['name'], read?: t.Node): Imported | undefined {
    const origin = followImport(this.importer.sources.graph, request, name);
    const root = { entry, origin, obstacle: this.obstacleThrough(entry, origin) };
    const binding = read ? this.bindingAt(read, root) : root;
    return binding && this.imported(binding);
  }

  /** Resolves all of the file's own imports. For a namespace, it resolves the members that the file reads. */
  all(): Imported[] {
    const found = [...this.bindings.values()].flatMap((binding) => this.imported(binding) ?? []);
    found.push(...this.types.flatMap((resolve) => resolve() ?? []));
    if (this.hasNamespace())
      walk(this.engine.program, (node) => {
        const imported = isMember(node) && this.find(node);
        if (imported) found.push(imported);
      });
    return found;
  }

  /**
   * Resolves a class that a type names, in this file or in pasted code. Inlining may need a real import of it, so its
   * module must have no side effects.
   */
  followClass({ source, via, local }: TypeExport): Imported | undefined {
    const { entries, sources } = this.importer;
    const entry = entries.find(({ obstacle }) => !obstacle);
    const [name] = [...source.record.exports].find(([, each]) => each === local) ?? ['default'];
    return entry && sources.isSideEffectFree(source.file) ? this.follow(entry, via, name) : undefined;
  }

  /**
   * An export of each source that may extend or implement `name`, among those that this file's imports lead to, even
   * through a type. As for `followClass`, the source must have no side effects.
   */
  followSubclasses(name: string): ResolvedImport[] {
    const { sources } = this.importer;
    this.extenders ??= findExtenders(this.importer);
    return (this.extenders.get(name) ?? []).flatMap(({ entry, via, source }) => {
      const [exported] = [...source.record.exports].find(([, local]) => typeof local === 'string') ?? [];
      const found = exported && sources.isSideEffectFree(source.file) ? this.follow(entry, via, exported) : undefined;
      return found?.foreign && !found.obstacle ? found : [];
    });
  }

  isNamespace(variable: Variable): boolean {
    const { origin } = this.bindings.get(variable) ?? {};
    return origin?.kind === 'export' && origin.name === NAMESPACE;
  }

  /** Whether an import's module may load at any time, or never, without changing the program. */
  isSideEffectFree(variable: Variable): boolean {
    const { origin, obstacle } = this.bindings.get(variable) ?? {};
    return !obstacle && origin?.kind === 'export' && !this.uses.loadHasSideEffects(origin);
  }

  /** What has to stay where the import was used. Undefined if it leads to no source that may be inlined from. */
  needOf(variable: Variable): Need | undefined {
    const { origin, obstacle } = this.bindings.get(variable) ?? {};
    return origin?.kind === 'export' && (!obstacle || isCycle(obstacle)) ? this.uses.needOf(origin) : undefined;
  }

  /** Marks the imports whose modules need not run as `removable`, so that each goes with its last use. */
  markRemovable(): void {
    if (this.importer.sources.keepsImports) return;
    // Keep the imports of a file that uses `module` or `exports`. The last one would be replaced by `export {}`, which
    // makes esbuild and Bun ignore `module.exports`.
    if (['module', 'exports'].some((name) => this.engine.resolution.globals.has(name))) return;
    for (const variable of this.bindings.keys()) variable!.removable = this.needOf(variable!) === 'nothing';
  }

  /** Reports a skip. `STALE_HOST` never fails the build, and warns only once. */
  skipped(subject: Subject, skip: Skip, usual: OnSkip, onSkip?: OnSkip): void {
    const { report } = this.engine;
    if (skip.code !== 'STALE_HOST') return report.skipped(subject, skip, usual, onSkip);
    const warns = onSkip !== 'ignore' && this.importer.sources.isFirstWarning(skip.detail!);
    report.skipped(subject, skip, warns ? 'warn' : 'ignore');
  }

  /**
   * Resolves a type import, if its module may have members to inline. A type import does not load the module, but inlined
   * code may need a real import of it, so the module must have no side effects.
   */
  private asType(entry: Entry, name: Import['name'], typeName: string): Imported | undefined {
    const { file: from, sources } = this.importer;
    const specifier = entry.declaration.source.value;
    const origin = followImport(sources.graph, { from, specifier }, name);
    const mayOfferMembers =
      origin.kind === 'export' &&
      (/@(inline|__INLINE__)/.test(origin.source.text) || sources.graph.host.flattenedFrom(origin.source.file));
    const imported =
      mayOfferMembers && sources.isSideEffectFree(entry.file!) && this.follow(entry, { from, specifier }, name);
    return imported ? { ...imported, typeName } : undefined;
  }

  /** Any other obstacle takes precedence over a cycle, since a function may be inlined in spite of a cycle. */
  private obstacleThrough({ obstacle, file }: Entry, origin: Origin): Skip | undefined {
    const own = this.obstacleOfOrigin(origin);
    if (!isCycle(obstacle)) return obstacle ?? own;
    const { sources, file: importer } = this.importer;
    const isOwnExport = origin.kind === 'export' && origin.name !== NAMESPACE;
    return (
      own ?? (isOwnExport && sources.graph.hasRunBefore(origin.source.file, importer, file!) ? undefined : obstacle)
    );
  }

  private obstacleOfOrigin(origin: Origin): Skip | undefined {
    // Only warn of an ambiguous `export *`: an adapter may be hiding the other module because a plugin edits it.
    if (
      origin.kind === 'export' &&
      origin.obstacle?.code === 'AMBIGUOUS_IMPORT' &&
      this.engine.toolchain.withholdsSources
    )
      return { ...origin.obstacle, atMost: 'warn' };
    if (origin.kind === 'export') return origin.obstacle ?? this.uses.guardOn(origin);
    return origin.kind === 'unreadable' ? origin.obstacle : undefined;
  }

  private hasNamespace(): boolean {
    return [...this.bindings.keys()].some((variable) => this.isNamespace(variable!));
  }

  /** `root` is the binding of the variable that the expression starts with, if that is not one of the file's own. */
  private bindingAt(expression: t.Node, root?: Binding): Binding | undefined {
    const node = unwrap(expression);
    if (!isMember(node)) {
      if (root) return root;
      const binding = this.bindings.get(variableRead(node));
      if (!binding || binding.obstacle || hasFlag(node, Flag.Initialised)) return binding;
      return { ...binding, obstacle: binding.entry.earlyObstacle };
    }
    const outer = this.bindingAt(node.object, root);
    const key = outer && staticKey(node);
    if (outer?.origin.kind === 'unreadable') return outer;
    if (outer?.origin.kind !== 'export' || outer.origin.name !== NAMESPACE || key === undefined) return undefined;
    const inner = followImport(this.importer.sources.graph, outer.origin.via, key);
    const origin = inner.kind === 'export' ? { ...inner, barrels: [...outer.origin.barrels, ...inner.barrels] } : inner;
    const own = this.obstacleOfOrigin(origin);
    return { ...outer, origin, obstacle: isCycle(outer.obstacle) ? (own ?? outer.obstacle) : (outer.obstacle ?? own) };
  }

  private imported({ entry, origin, obstacle }: Binding): Imported | undefined {
    if (origin.kind === 'unreadable') return { entry, obstacle: origin.obstacle };
    if (origin.kind !== 'export' || origin.name === NAMESPACE) return undefined;
    const module = this.importer.sources.compiled(origin.source);
    if (module instanceof Error) return { entry, obstacle: unreadable(origin.source.file, module.message).obstacle };
    const local = module.record.exports.get(origin.name);
    const variable = typeof local === 'string' ? module.engine.resolution.topLevel.get(local) : undefined;
    return variable && { entry, foreign: { module, variable, origin }, obstacle };
  }

  /** Stops inlining from a namespace that is assigned to: `clock.now = fake` works once compiled to CommonJS. */
  private noteWrittenNamespaces(): void {
    const { program, toolchain } = this.engine;
    if (!toolchain.mergesImports || !this.hasNamespace()) return;
    replaceReads(
      program,
      () => undefined,
      (member) => {
        const root = rootOf(member);
        if (root && this.isNamespace(root) && this.bindingAt(member))
          this.bindings.get(root)!.obstacle = { code: 'REASSIGNED', atMost: 'warn' };
      },
    );
  }

  /** Marks each import whose export never changes as constant, so that it needs no temporary. */
  private markConstantImports(): void {
    for (const [variable, binding] of this.bindings) {
      if (binding.obstacle || binding.origin.kind !== 'export') continue;
      const foreign = this.imported(binding)?.foreign?.variable;
      if (foreign ? foreign.reassigned : binding.origin.name !== NAMESPACE) continue;
      variable!.reassigned = variable!.writtenElsewhere = false;
    }
  }

  private flagInitialisedReferences(): void {
    for (const statement of this.engine.program.body) {
      const isHoisted = withoutExport(statement).type === 'FunctionDeclaration';
      walk(statement, (node) => {
        const binding = node.type === 'Identifier' ? this.bindings.get(variableOf(node)) : undefined;
        if (binding?.origin.kind !== 'export' || binding.obstacle) return;
        if (!isHoisted || !binding.entry.earlyObstacle) setFlags(node, Flag.Initialised);
      });
    }
  }
}
