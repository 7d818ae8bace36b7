import type * as t from '@babel/types';
import { pinnedNamesOf } from '../../ast/annotations';
import { reference } from '../../ast/build';
import { variableRead, type PlainFunction } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import type { Callee } from '../../decide/callee';
import { hiddenBy } from '../../decide/decide';
import { isSkip } from '../../inliner';
import { useNeeded, type Skip } from '../../report/catalogue';
import type { Entry, Foreign, Imported, Imports } from '../imports';
import type { ReadySource } from '../library';
import type { Export, Request } from '../modules/follow-export';
import { importedName, isWhole, type Import } from '../modules/record';
import { noteImportedCalls } from './brought';
import { upsetsInterop } from './interop';
import { admitJsx } from './jsx';
import { NewImports, type Added } from './new-imports';
import { tieToFile } from './portability';
import { directly, placeFor, through } from './routes';
import { hasInnerPath } from './specifiers';

/** How a variable of a source was reached. */
export interface Way {
  foreign: Foreign;
  entry: Entry;
  obstacle: Skip | undefined;
  typeName?: string;
}

/** Makes a function of a source fit to paste into one importer, by giving its free variables a meaning there. */
export class Linker {
  readonly added: NewImports;
  private readonly callees = new Map<PlainFunction, Callee | Skip>();

  /** How the source asks for what a new import holds. An adapter has answers for that, and not for our own specifier. */
  private readonly requests = new Map<Variable, { request: Request; name: Import['name'] }>();
  private readonly modules = new Set<ReadySource>();
  private known: Way[] | undefined;
  private seen = 0;

  constructor(private readonly imports: Imports) {
    this.added = new NewImports(imports.engine, imports.importer);
  }

  calleeOf(fn: PlainFunction, foreign: Foreign, entry: Entry): Callee | Skip {
    const needsCall = this.imports.uses.keepsCall(foreign.origin);
    if (needsCall) return needsCall;
    if (!this.callees.has(fn)) this.callees.set(fn, this.link(fn, foreign, entry));
    const callee = this.callees.get(fn)!;
    // What its own file had to keep may be what ties it there.
    return isSkip(callee) && foreign.module.engine.report.hasKeptUse
      ? { ...callee, atMost: callee.atMost ?? 'warn' }
      : callee;
  }

  /** As `Imports.find`, for the new imports too. */
  find(node: t.Node): Imported | undefined {
    const added = this.added.added.find(({ variable }) => variable.pasted && variable === variableRead(node));
    return added ? this.behind(added) : this.imports.find(node);
  }

  /** The variables of sources that the file uses so far. The list only grows. */
  ways(): Way[] {
    const known = (each: Imported | undefined): Way[] => (each?.foreign ? [{ obstacle: undefined, ...each }] : []);
    this.known ??= this.imports.all().flatMap(known);
    for (; this.seen < this.added.added.length; this.seen++)
      this.known.push(...known(this.behind(this.added.added[this.seen])));
    return this.known;
  }

  /** This file's variable for one of a source's, to be read as the file starts. */
  earlyVariableFor(variable: Variable, foreign: Foreign, entry: Entry): Variable | Skip {
    const { file, library, onCycle } = this.imports.importer;
    if (onCycle || library.graph.leadsTo(entry.file!, file)) return { code: 'IMPORT_CYCLE', detail: entry.file };
    this.added.through = entry.declaration;
    return this.imports.uses.keepsGuardedCall(foreign.origin) ?? this.linkTopLevel(variable, foreign, entry);
  }

  /** Writes the new imports into the program, once all calls are inlined. */
  finish(): void {
    this.added.insert();
  }

  /** Whether one of the file's own imports may have lost its reads to inlining. */
  hasTakenFrom(variable: Variable): boolean {
    const { foreign } = this.imports.find(reference(variable)) ?? {};
    if (!foreign) return this.imports.isNamespace(variable);
    return this.modules.has(foreign.module) || foreign.module.values.ofVariable(foreign.variable) !== undefined;
  }

  private behind({ after, specifier, name, variable }: Added): Imported | undefined {
    const entry = this.imports.importer.entries.find(({ declaration }) => declaration === after)!;
    const asked = this.requests.get(variable) ?? { request: { from: this.imports.importer.file, specifier }, name };
    return this.imports.follow(entry, asked.request, asked.name);
  }

  private link(fn: PlainFunction, foreign: Foreign, entry: Entry): Callee | Skip {
    const { engine, importer } = this.imports;
    const { module } = foreign;
    this.modules.add(module);
    const callee = module.engine.inliner.calleeOf(fn, module.engine.top, false);
    if (isSkip(callee)) return callee;
    const { facts } = callee;
    if (facts.usesOwnName || [...facts.free].some(({ init }) => init === fn)) return { code: 'RECURSIVE' };
    this.added.through = entry.declaration;
    const tie =
      tieToFile(fn, module, importer.file) ?? (facts.hasJsx ? admitJsx(module, this.imports, this.added) : undefined);
    if (tie) return tie;

    const links = new Map<Variable, Variable>();
    for (const variable of facts.free) {
      const link = variable.kind === 'global' ? this.linkGlobal(variable) : this.linkTopLevel(variable, foreign, entry);
      if ('code' in link) return link;
      links.set(variable, link);
      engine.uses.adopt(link, variable, module.engine.uses);
    }
    // New imports get names that nothing hides.
    const free = new Set([...links.values()].filter(({ pasted }) => !pasted));
    // A source on a cycle has not looked into the imports that lead back to it.
    const isOnCycle = importer.library.graph.reachedFrom(module.source.file).has(module.source.file);
    const hasOpenSites = (isOnCycle && noteImportedCalls(fn)) || facts.hasOpenSites;
    return {
      ...callee,
      facts: { ...facts, free, hasOpenSites },
      home: { ...engine.top, mode: module.engine.top.mode, thisOwner: module.engine.program },
      links,
    };
  }

  private linkGlobal(variable: Variable): Variable | Skip {
    const { name } = variable;
    const { topLevel, globals } = this.imports.engine.resolution;
    const hiding = topLevel.get(name);
    // Renamed, a function is no longer there before its module runs, as a cycle may need it to be.
    const { program } = this.imports.engine;
    const mustKeepName =
      hiding?.pinned ||
      pinnedNamesOf(program)?.get(name) === 'tool' ||
      (hiding?.kind === 'function' && (hiding.exported || this.imports.importer.onCycle));
    return mustKeepName ? hiddenBy(program, name) : (globals.get(name) ?? variable);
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
    const ours = this.ownExport(request, name);
    if (ours) return ours;
    const direct = imported?.hasAttributes ? undefined : directly(importer, request, name);
    const behind = direct && placeFor(importer, request, entry);
    const wanted = behind ? direct : imported?.hasAttributes ? undefined : through(importer, entry, request, name);
    // A cycle through files outside the sources does not fail the build.
    if (!wanted && direct)
      return {
        code: 'IMPORT_CYCLE',
        detail: entry.file,
        atMost: importer.library.graph.runs(entry.file!, importer.file) ? undefined : 'warn',
      };
    const atMost = hasInnerPath(request.specifier) || toolchain.withholdsSources ? 'warn' : undefined;
    if (!wanted) return { code: 'UNREACHABLE_IMPORT', detail: `\`${variable.name}\` of ${source.file}`, atMost };
    if (!imported && variable.reassigned && wanted !== direct && toolchain.copiesReexports)
      return otherTool(`in loose mode a barrel does not show that \`${variable.name}\` changes`);
    if (toolchain.mergesImports && upsetsInterop(importer, wanted, this.added.namesFrom(wanted.specifier)))
      return otherTool(`Babel reads "${wanted.specifier}" from a copy once a file imports both the whole and a name`);
    if (this.upsetsLoading(wanted, request, entry, origin))
      return useNeeded(`an import of "${wanted.specifier}" here could change when that loads`);
    const own = this.added.variableFor(wanted, variable, behind);
    this.requests.set(own, { request, name });
    return own;
  }

  private upsetsLoading(wanted: Import, request: Request, { declaration }: Entry, origin: Export): boolean {
    const { library } = this.imports.importer;
    const { metro, ordersByImporters } = this.imports.engine.toolchain;
    if (!metro && !ordersByImporters) return false;
    const { file, isSource } = library.graph.resolve(request.specifier, request.from);
    if (isSource && library.isSideEffectFree(file!)) return false;
    const present = this.added.namesFrom(wanted.specifier);
    if (!metro) return present.length === 0;
    // React Native's preset loads a module at once for a default, namespace or bare import, and else at the first read.
    if (present.some(isWhole)) return false;
    // A named import is merged with a bare one, and both then wait for a read.
    if (!isWhole(wanted.name)) return present.length === 0 && this.added.hasBareImport(wanted.specifier);
    const hasLoaded = origin.barrels.length === 0 && declaration.specifiers.map(importedName).some(isWhole);
    return !hasLoaded;
  }

  /** On a cycle, a source's import may be of this very file. */
  private ownExport(request: Request, name: Import['name']): Variable | undefined {
    const { file, library, onCycle } = this.imports.importer;
    const origin = onCycle ? library.follow(request, name) : undefined;
    const isOurs = origin?.kind === 'export' && origin.source.file === file && !origin.obstacle;
    const local = isOurs && typeof origin.name === 'string' ? origin.source.record.exports.get(origin.name) : undefined;
    const variable = typeof local === 'string' ? this.imports.engine.resolution.topLevel.get(local) : undefined;
    // Read too early through `exports`, it is `undefined`, and here it would throw.
    const { mergesImports, metro } = this.imports.engine.toolchain;
    const mayBeEarly = variable?.kind === 'let' && (mergesImports || metro);
    return variable?.exported && !mayBeEarly ? Object.assign(variable, { captured: true }) : undefined;
  }
}
