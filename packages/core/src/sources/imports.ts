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
import { ImportUses, type Need } from './import-uses';
import { exportedVariable, type Library, type ReadySource } from './library';
import { isTypeScript } from './modules/configs';
import { unreadable, type Export, type Origin, type Request } from './modules/follow-export';
import { importedName, NAMESPACE, type Import } from './modules/record';

/** An import declaration that leads into the sources. */
export interface Entry {
  declaration: t.ImportDeclaration;
  file: string | undefined;
  /** Why nothing may be taken through it. */
  obstacle: Skip | undefined;
  /** Why nothing may be taken into a hoisted function, which a cycle could call before this import has run. */
  earlyObstacle: Skip | undefined;
}

/** A file, as far as it imports from the sources. */
export interface Importer {
  file: string;
  library: Library;
  entries: Entry[];
  onCycle: boolean;
}

/** A variable of a source. */
export interface Foreign {
  module: ReadySource;
  variable: Variable;
  origin: Export;
}

/** What a name or a member of a namespace stands for. Without `foreign`, the source could not be read. */
export type Imported = { entry: Entry; /** Its name here, if only types use it. */ typeName?: string } & (
  { foreign: Foreign; obstacle?: Skip } | { foreign?: undefined; obstacle: Skip }
);

interface Binding {
  entry: Entry;
  origin: Origin;
  obstacle: Skip | undefined;
}

export function isCycle(obstacle: Skip | undefined): boolean {
  return obstacle?.code === 'IMPORT_CYCLE';
}

/** Tells the finders what one file's imports are. */
export class Imports {
  readonly uses: ImportUses;
  private readonly bindings = new Map<Variable | undefined, Binding>();

  /** By local name, those that no value refers to. */
  private readonly types = new Map<string, () => Imported | undefined>();

  constructor(
    readonly engine: Engine,
    readonly importer: Importer,
  ) {
    const { file: from, library, entries } = importer;
    this.uses = new ImportUses(engine, library, from);
    for (const entry of entries) {
      const { specifiers, source } = entry.declaration;
      for (const specifier of specifiers) {
        const variable = variableOf(specifier.local);
        if (!variable?.references) {
          if (isTypeScript(from))
            this.types.set(specifier.local.name, () =>
              this.asType(entry, importedName(specifier), specifier.local.name),
            );
          continue;
        }
        const origin = library.follow({ from, specifier: source.value }, importedName(specifier));
        const obstacle: Skip | undefined = variable.seenByEval
          ? { code: 'DIRECT_EVAL' }
          : this.obstacleOn(entry, origin);
        this.bindings.set(variable, { entry, origin, obstacle });
      }
    }
    this.noteWrittenNamespaces();
    this.settleVariables();
    this.flagInitialisedReferences();
  }

  find(node: t.Node): Imported | undefined {
    const binding = this.bindingAt(node);
    return binding && this.imported(binding);
  }

  /** What `name` of the requested module is, for an import that is added behind `entry`. */
  follow(entry: Entry, request: Request, name: Import['name']): Imported | undefined {
    const origin = this.importer.library.follow(request, name);
    return this.imported({
      entry,
      origin,
      obstacle: this.obstacleOn(entry, origin),
    });
  }

  /** What the file's own imports stand for. Of a namespace, what is read from it. */
  all(): Imported[] {
    const found = [...this.bindings.values()].flatMap((binding) => this.imported(binding) ?? []);
    for (const name of this.types.keys()) found.push(...[this.findType(name) ?? []].flat());
    if ([...this.bindings.keys()].some((variable) => this.isNamespace(variable!)))
      walk(this.engine.program, (node) => {
        if (isMember(node)) found.push(...[this.find(node) ?? []].flat());
      });
    return found;
  }

  /** What a name stands for that is only used in types. */
  findType(name: string): Imported | undefined {
    return this.types.get(name)?.();
  }

  isNamespace(variable: Variable): boolean {
    const { origin } = this.bindings.get(variable) ?? {};
    return origin?.kind === 'export' && origin.name === NAMESPACE;
  }

  /** Whether nothing can tell when an import's module is loaded. */
  isQuiet(variable: Variable): boolean {
    const { origin, obstacle } = this.bindings.get(variable) ?? {};
    return !obstacle && origin?.kind === 'export' && !this.uses.loadsVisibly(origin);
  }

  /** Undefined if the import leads to no source that can be relied on. */
  needOf(variable: Variable): Need | undefined {
    const { origin, obstacle } = this.bindings.get(variable) ?? {};
    return origin?.kind === 'export' && (!obstacle || isCycle(obstacle)) ? this.uses.needOf(origin) : undefined;
  }

  /** Lets the imports go that have no use left, where their modules need not run. */
  releaseUnused(): void {
    if (this.importer.library.keepsImports) return;
    // The `export {}` that would take the place of the last one makes esbuild and Bun ignore `module.exports`.
    if (['module', 'exports'].some((name) => this.engine.resolution.globals.has(name))) return;
    for (const variable of this.bindings.keys()) variable!.removable = this.needOf(variable!) === 'nothing';
  }

  /** A host that cannot be kept fresh never fails the build, and is mentioned once. */
  skipped(subject: Subject, skip: Skip, usual: OnSkip, onSkip?: OnSkip): void {
    const { report } = this.engine;
    if (skip.code !== 'STALE_HOST') return report.skipped(subject, skip, usual, onSkip);
    const warns = onSkip !== 'ignore' && this.importer.library.isNews(skip.detail!);
    report.skipped(subject, skip, warns ? 'warn' : 'ignore');
  }

  /** The module has not run for this file, and pasted code may have to import it, so nothing may tell whether it has. */
  private asType(entry: Entry, name: Import['name'], typeName: string): Imported | undefined {
    const { file: from, library } = this.importer;
    const specifier = entry.declaration.source.value;
    const origin = library.follow({ from, specifier }, name);
    const isWorthIt = origin.kind === 'export' && /@(inline|__INLINE__)/.test(origin.source.text);
    const imported =
      isWorthIt && library.isSideEffectFree(entry.file!) && this.follow(entry, { from, specifier }, name);
    return imported ? { ...imported, typeName } : undefined;
  }

  /** A cycle comes last, since a function may be inlined in spite of one. */
  private obstacleOn({ obstacle, file }: Entry, origin: Origin): Skip | undefined {
    const own = this.obstacleAt(origin);
    if (!isCycle(obstacle)) return obstacle ?? own;
    const { library, file: importer } = this.importer;
    const isOwnExport = origin.kind === 'export' && origin.name !== NAMESPACE;
    return (
      own ?? (isOwnExport && library.graph.hasRunBefore(origin.source.file, importer, file!) ? undefined : obstacle)
    );
  }

  private obstacleAt(origin: Origin): Skip | undefined {
    // The other module behind an `export *` may be one that the host has kept back.
    if (
      origin.kind === 'export' &&
      origin.obstacle?.code === 'AMBIGUOUS_IMPORT' &&
      this.engine.toolchain.withholdsSources
    )
      return { ...origin.obstacle, atMost: 'warn' };
    if (origin.kind === 'export') return origin.obstacle ?? this.uses.guardOn(origin);
    return origin.kind === 'unreadable' ? origin.obstacle : undefined;
  }

  private bindingAt(expression: t.Node): Binding | undefined {
    const node = unwrap(expression);
    if (!isMember(node)) {
      const binding = this.bindings.get(variableRead(node));
      if (!binding || binding.obstacle || hasFlag(node, Flag.Initialised)) return binding;
      return { ...binding, obstacle: binding.entry.earlyObstacle };
    }
    const outer = this.bindingAt(node.object);
    const key = outer && staticKey(node);
    if (outer?.origin.kind === 'unreadable') return outer;
    if (outer?.origin.kind !== 'export' || outer.origin.name !== NAMESPACE || key === undefined) return undefined;
    const inner = this.importer.library.follow(outer.origin.via, key);
    const origin = inner.kind === 'export' ? { ...inner, barrels: [...outer.origin.barrels, ...inner.barrels] } : inner;
    const own = this.obstacleAt(origin);
    return { ...outer, origin, obstacle: isCycle(outer.obstacle) ? (own ?? outer.obstacle) : (outer.obstacle ?? own) };
  }

  private imported({ entry, origin, obstacle }: Binding): Imported | undefined {
    if (origin.kind === 'unreadable') return { entry, obstacle: origin.obstacle };
    if (origin.kind !== 'export' || origin.name === NAMESPACE) return undefined;
    const module = this.importer.library.ready(origin.source);
    if (module instanceof Error) return { entry, obstacle: unreadable(origin.source.file, module.message).obstacle };
    const variable = exportedVariable(module, origin.name);
    return variable && { entry, foreign: { module, variable, origin }, obstacle };
  }

  /** `clock.now = fake` works once the modules are CommonJS. */
  private noteWrittenNamespaces(): void {
    const { program, toolchain } = this.engine;
    if (!toolchain.mergesImports || ![...this.bindings.keys()].some((variable) => this.isNamespace(variable!))) return;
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

  /** An import whose export never changes is as good as a `const`, so it needs no temporary. */
  private settleVariables(): void {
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
