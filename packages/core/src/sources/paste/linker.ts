import type * as t from '@babel/types';
import { annotation, pinnedNamesOf, variableOf } from '../../ast/annotations';
import { reference } from '../../ast/build';
import { isCall, unwrap, variableRead, type PlainFunction } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { walk } from '../../ast/walk';
import { rootOf } from '../../constants/reads';
import type { Callee } from '../../decide/callee';
import { hiddenBy } from '../../decide/decide';
import { isSkip } from '../../sites/site-kind';
import { useNeeded, type Skip } from '../../report/catalogue';
import { cached } from '../cached';
import type { CompiledSource } from '../compiled-source';
import type { Entry, Foreign, Imported, Imports, ResolvedImport } from '../imports';
import { followImport, type Export, type ModuleRequest } from '../modules/follow-export';
import { importedName, isDefaultOrNamespace, type Import } from '../modules/record';
import { breaksInterop, dependsOnFormat } from './interop';
import { admitJsx } from './jsx';
import { NewImports, type Added } from './new-imports';
import { tieToFile } from './portability';
import { directImport, importThroughEntry, importToFollow } from './import-routes';
import { hasInnerPath } from './specifiers';

/**
 * Marks each remaining call of an import in a function copied from a module on an import cycle. That module was
 * compiled without the imports that lead back to it, so the call is retried wherever the function is inlined.
 * The call is reported only when its own file is compiled.
 */
export const UNRESOLVED_IN_SOURCE = annotation<true>('unresolvedInSource');

/** Gives the importer's stand-in for a variable that a source does not export, if there is a way to get at it. */
export type LinkPrivate = (variable: Variable) => Variable | undefined;

/** Prepares a source's functions for pasting into one importer, by linking their free variables to the importer's. */
export class Linker {
  readonly added: NewImports;
  private readonly callees = new Map<LinkPrivate | undefined, Map<PlainFunction, Callee | Skip>>();
  /** What each variable that a `LinkPrivate` gave stands for. */
  private readonly standIns = new Map<Variable | undefined, ResolvedImport>();
  /** For each added import, the request as the source wrote it. An adapter has resolved only that one so far. */
  private readonly requests = new Map<Variable, { request: ModuleRequest; name: Import['name'] }>();
  private readonly linkedSources = new Set<CompiledSource>();
  private resolved: ResolvedImport[] | undefined;
  private addedSoFar = 0;

  constructor(private readonly imports: Imports) {
    this.added = new NewImports(imports.engine, imports.importer);
  }

  calleeOf(fn: PlainFunction, foreign: Foreign, entry: Entry, linkPrivate?: LinkPrivate): Callee | Skip {
    const needsCall = this.imports.uses.keepsCall(foreign.origin);
    if (needsCall) return needsCall;
    const known = cached(this.callees, linkPrivate, () => new Map<PlainFunction, Callee | Skip>());
    const callee = cached(known, fn, () => this.link(fn, foreign, entry, linkPrivate));
    // Only warn if the source kept a use for a bundler's sake: that use may be the cause, and must not fail the build.
    return isSkip(callee) && foreign.module.engine.report.hasKeptUse
      ? { ...callee, atMost: callee.atMost ?? 'warn' }
      : callee;
  }

  /** As `Imports.find`, but it knows the added imports and the stand-ins for private variables too. */
  find(node: t.Node): Imported | undefined {
    const added = this.added.list.find(({ variable }) => variable.pasted && variable === rootOf(node));
    return added ? this.resolveAdded(added, node) : (this.standIns.get(variableRead(node)) ?? this.imports.find(node));
  }

  /** The variables of sources that the file uses so far. The list only grows. */
  resolvedImports(): ResolvedImport[] {
    const ifResolved = (each: Imported | undefined): ResolvedImport[] => (each?.foreign ? [each] : []);
    this.resolved ??= this.imports.all().flatMap(ifResolved);
    for (const added of this.added.list.slice(this.addedSoFar))
      this.resolved.push(...ifResolved(this.resolveAdded(added)));
    this.addedSoFar = this.added.list.length;
    return this.resolved;
  }

  /** The importer's variable for a top-level variable of a source, if it is safe to read when the importer starts. */
  earlyVariableFor(variable: Variable, foreign: Foreign, entry: Entry): Variable | Skip {
    const { file, sources, onCycle } = this.imports.importer;
    if (onCycle || sources.graph.leadsTo(entry.file!, file)) return { code: 'IMPORT_CYCLE', detail: entry.file };
    this.added.currentEntry = entry.declaration;
    return this.imports.uses.keepsGuardedCall(foreign.origin) ?? this.linkTopLevel(variable, foreign, entry);
  }

  /** Writes the new imports into the program, once all calls are inlined. */
  finish(): void {
    this.added.insert();
  }

  /** Whether one of the file's own imports may have lost its reads to inlining. */
  hasInlinedFrom(variable: Variable): boolean {
    const { foreign } = this.imports.find(reference(variable)) ?? {};
    if (!foreign) return this.imports.isNamespace(variable);
    return this.linkedSources.has(foreign.module) || foreign.module.values.ofVariable(foreign.variable) !== undefined;
  }

  private resolveAdded({ after, specifier, name, variable }: Added, read?: t.Node): Imported | undefined {
    const entry = this.imports.importer.entries.find(({ declaration }) => declaration === after)!;
    const asked = this.requests.get(variable) ?? { request: { from: this.imports.importer.file, specifier }, name };
    return this.imports.follow(entry, asked.request, asked.name, read);
  }

  private link(fn: PlainFunction, foreign: Foreign, entry: Entry, linkPrivate: LinkPrivate | undefined): Callee | Skip {
    const { engine, importer } = this.imports;
    const { module } = foreign;
    this.linkedSources.add(module);
    const callee = module.engine.inliner.calleeOf(fn, module.engine.top, false);
    if (isSkip(callee)) return callee;
    const { facts } = callee;
    if (facts.usesOwnName || [...facts.free].some(({ init }) => init === fn)) return { code: 'RECURSIVE' };
    this.added.currentEntry = entry.declaration;
    const tie =
      tieToFile(fn, module, importer.file) ?? (facts.hasJsx ? admitJsx(module, this.imports, this.added) : undefined);
    if (tie) return tie;

    const links = new Map<Variable, Variable>();
    for (const variable of facts.free) {
      const standIn = linkPrivate?.(variable);
      if (standIn) this.standIns.set(standIn, { entry, foreign: { ...foreign, variable } });
      const link =
        standIn ??
        (variable.kind === 'global' ? this.linkGlobal(variable) : this.linkTopLevel(variable, foreign, entry));
      if ('code' in link) return link;
      links.set(variable, link);
      engine.uses.adopt(link, variable, module.engine.uses);
    }
    // Added imports get names that nothing shadows, so they need no check at the call site.
    const free = new Set([...links.values()].filter(({ pasted }) => !pasted));
    // A source on a cycle was compiled without the imports that lead back to it.
    const isOnCycle = importer.sources.graph.isOnCycle(module.source.file);
    const hasOpenSites = (isOnCycle && markImportedCalls(fn)) || facts.hasOpenSites;
    return {
      ...callee,
      facts: { ...facts, free, hasOpenSites },
      home: { ...engine.top, mode: module.engine.top.mode, thisOwner: module.engine.program },
      links,
    };
  }

  private linkGlobal(variable: Variable): Variable | Skip {
    const { name } = variable;
    const { program, resolution } = this.imports.engine;
    const hiding = resolution.topLevel.get(name);
    // A top-level name that hides the global has to be renamed. On a cycle a function cannot be: it would become a
    // variable that is not hoisted, and it may be called before its module runs.
    const mustKeepName =
      hiding?.pinned ||
      pinnedNamesOf(program)?.get(name) === 'tool' ||
      (hiding?.kind === 'function' && (hiding.exported || this.imports.importer.onCycle));
    return mustKeepName ? hiddenBy(program, name) : (resolution.globals.get(name) ?? variable);
  }

  private linkTopLevel(variable: Variable, { module, origin }: Foreign, entry: Entry): Variable | Skip {
    const { importer } = this.imports;
    const { source, record } = module;
    const imported = record.imports.get(variable.name);
    const name = imported?.name ?? [...record.exports].find(([, local]) => local === variable.name)?.[0];
    if (name === undefined)
      return { code: 'PRIVATE_STATE', detail: `uses \`${variable.name}\`, which ${source.file} does not export` };

    const { toolchain } = this.imports.engine;
    const otherTool = (detail: string): Skip => ({ code: 'OTHER_TOOL', detail, atMost: 'warn' });
    if (!imported && variable.reassigned && toolchain.copiesExports)
      return otherTool(`Metro's import support may not show an importer that \`${variable.name}\` changes`);
    const request = imported ? { from: source.file, specifier: imported.specifier } : origin.via;
    const ownExport = this.ownExport(request, name);
    if (ownExport) return ownExport;
    if (imported && !toolchain.metro && dependsOnFormat(importer, request, name))
      return otherTool(
        `a bundler may give this file another default import of "${request.specifier}" than ${source.file}`,
      );
    const canImport = !imported?.hasAttributes;
    const direct = canImport ? directImport(importer, request, name) : undefined;
    const after = direct && importToFollow(importer, request, entry);
    const wanted = after || !canImport ? direct : importThroughEntry(importer, entry, request, name);
    // A cycle through files outside the sources does not fail the build.
    if (!wanted && direct)
      return {
        code: 'IMPORT_CYCLE',
        detail: entry.file,
        atMost: importer.sources.graph.runs(entry.file!, importer.file) ? undefined : 'warn',
      };
    const atMost = hasInnerPath(request.specifier) || toolchain.withholdsSources ? 'warn' : undefined;
    if (!wanted) return { code: 'UNREACHABLE_IMPORT', detail: `\`${variable.name}\` of ${source.file}`, atMost };
    if (!imported && variable.reassigned && wanted !== direct && toolchain.copiesReexports)
      return otherTool(`in loose mode a barrel does not show that \`${variable.name}\` changes`);
    if (toolchain.mergesImports && breaksInterop(importer, wanted, this.added.namesFrom(wanted.specifier)))
      return otherTool(`Babel reads "${wanted.specifier}" from a copy once a file imports both the whole and a name`);
    if (
      this.changesLoadOrder(wanted, request, entry, origin) ||
      (imported && this.mayLoadLater(request, module, entry))
    )
      return useNeeded(`an import of "${wanted.specifier}" here could change when that loads`);
    const own = this.added.variableFor(wanted, variable, after);
    this.requests.set(own, { request, name });
    return own;
  }

  /** Whether adding `wanted` could change when its module loads. */
  private changesLoadOrder(wanted: Import, request: ModuleRequest, { declaration }: Entry, origin: Export): boolean {
    const { sources } = this.imports.importer;
    const { metro, ordersByImporters } = this.imports.engine.toolchain;
    if (!metro && !ordersByImporters) return false;
    const { file, isSource } = sources.graph.resolve(request.specifier, request.from);
    if (isSource && sources.isSideEffectFree(file!)) return false;
    const present = this.added.namesFrom(wanted.specifier);
    if (!metro) return present.length === 0;
    // React Native's preset loads a module at once for a default, namespace or bare import, and else at the first read.
    if (present.some(isDefaultOrNamespace)) return false;
    // A new named import would delay a bare one of the same module: they are merged, and load at the first read.
    if (!isDefaultOrNamespace(wanted.name)) return present.length === 0 && this.added.hasBareImport(wanted.specifier);
    const hasLoaded =
      origin.barrels.length === 0 && declaration.specifiers.map(importedName).some(isDefaultOrNamespace);
    return !hasLoaded;
  }

  /**
   * A bundler skips the import of a module with `sideEffects: false` in a file that no longer uses it. That module would
   * then load with our import, after the other effects of the source that asked for it.
   */
  private mayLoadLater({ specifier, from }: ModuleRequest, module: CompiledSource, entry: Entry): boolean {
    const { engine, importer } = this.imports;
    const { graph } = importer.sources;
    const hasEffects = (request: string): boolean => {
      const { file, isSource } = graph.resolve(request, from);
      return !isSource || !importer.sources.isSideEffectFree(file!);
    };
    const { file } = graph.resolve(specifier, from);
    if (engine.toolchain.metro || !file || graph.droppingOf(file) === 'never' || !hasEffects(specifier)) return false;
    const { requests } = module.source.record;
    const later = requests.slice(requests.indexOf(specifier)).filter((each) => each !== specifier);
    const { body } = engine.program;
    const isLoadedAlready = body
      .slice(0, body.indexOf(entry.declaration))
      .some(
        (node) => node.type === 'ImportDeclaration' && graph.resolve(node.source.value, importer.file).file === file,
      );
    return !isLoadedAlready && (!module.onlyDefines || later.some(hasEffects));
  }

  /** On a cycle, a source may import a variable from this importer, which then needs no import of it. */
  private ownExport(request: ModuleRequest, name: Import['name']): Variable | undefined {
    const { file, sources, onCycle } = this.imports.importer;
    const origin = onCycle ? followImport(sources.graph, request, name) : undefined;
    const isOurs = origin?.kind === 'export' && origin.source.file === file && !origin.obstacle;
    const local = isOurs && typeof origin.name === 'string' ? origin.source.record.exports.get(origin.name) : undefined;
    const variable = typeof local === 'string' ? this.imports.engine.resolution.topLevel.get(local) : undefined;
    // Under CommonJS a `let` is not read directly: an early read would throw, where `exports` gives `undefined`.
    const { mergesImports, metro } = this.imports.engine.toolchain;
    const mayBeEarly = variable?.kind === 'let' && (mergesImports || metro);
    return variable?.exported && !mayBeEarly ? Object.assign(variable, { captured: true }) : undefined;
  }
}

/** Returns whether `fn` calls any import. */
function markImportedCalls(fn: PlainFunction): boolean {
  let found = false;
  walk(fn, (node) => {
    if (isCall(node) && variableOf(unwrap(node.callee))?.kind === 'import')
      found = !!UNRESOLVED_IN_SOURCE.set(node, true);
  });
  return found;
}
