// The importer's side of a handover: see registry.ts.
import type * as t from '@babel/types';
import { isSkip, useNeeded, type Callee, type CrossFile, type Skip } from '@inline/core';
import { declare, variableOf, type PlainFunction, type Variable } from '@inline/core/ast';
import { cached, type CompiledSource, type LinkPrivate, type ResolvedImport } from '@inline/core/sources';
import type { Member } from '../methods/model';
import { createSavedVariable, earlyImportOf, endOfImports } from '../methods/saved-variables';
import { cellFor, hasCell, moduleIdOf } from './cells';
import { nameOfMethod, takeOver } from './registry';
import { TABLES, type Table } from './tables';

/** A source's table, by the variables of its compiled form. */
interface SourceTable {
  id: string;
  owner: Variable;
  names: Map<Variable | undefined, string>;
  methods: Table['methods'];
}

/** A table that this file reads. */
interface OpenTable extends SourceTable {
  /** This file's import of the owner. */
  imported: Variable;
  taken: Map<string, Variable>;
  linkPrivate: LinkPrivate;
}

const tablesBySource = new WeakMap<CompiledSource, SourceTable[]>();

export function tablesOf(module: CompiledSource): SourceTable[] {
  const byVariables = ({ id, owner, names, methods }: Table): SourceTable => ({
    id,
    methods,
    owner: variableOf(owner)!,
    names: new Map([...names].map(([declared, name]) => [variableOf(declared), name])),
  });
  return cached(tablesBySource, module, () => (TABLES.of(module.engine.program) ?? []).map(byVariables));
}

export class Taker {
  private readonly tables = new Map<SourceTable, OpenTable | Skip>();
  /** The table that each of this file's stand-ins came from. */
  private readonly origins = new Map<Variable | undefined, OpenTable>();
  private readonly cells = new Map<Member, Variable | Skip>();
  private readonly moduleIds = new Map<CompiledSource, string | undefined>();
  private readonly declarations: t.Statement[] = [];

  constructor(private readonly crossFile: CrossFile) {}

  /** The method as its module defined it, or `NaN` if that was not compiled by us. */
  originalOf(method: Member, from: ResolvedImport, name: string): Variable | Skip {
    const table =
      this.tableWith(method.owner.variable, from) ??
      useNeeded(`this file uses no export that leads to \`${method.owner.name}\``);
    return isSkip(table)
      ? table
      : this.take(table, nameOfMethod(table.names.get(method.owner.variable)!, method), name);
  }

  /** Whether the method's module fills a cell with it: see cells.ts. */
  hasCell(method: Member, { foreign: { module } }: ResolvedImport): boolean {
    const hasTable = tablesOf(module).some(({ owner }) => owner === method.owner.variable);
    const { sources } = this.crossFile.imports.importer;
    const { file } = module.source;
    const reached = hasTable && sources.graph.host.flattenedFrom(file);
    return !!reached && hasCell(method, reached) && sources.isSideEffectFree(file) && !!this.idOf(module);
  }

  /** `uses` are the top-level variables of the method's module that its body refers to. */
  cellFor(method: Member, from: ResolvedImport, uses: Variable[], name: string): Variable | Skip {
    return cached(this.cells, method, () => {
      const imported = uses.map((each) => earlyImportOf(each, from, this.crossFile));
      const skip = imported.find(isSkip);
      if (skip) return skip;
      const variable = createSavedVariable(name);
      const value = cellFor(this.idOf(from.foreign.module)!, method, imported as Variable[]);
      this.declarations.push(declare(variable, value));
      return variable;
    });
  }

  /**
   * Links a function that uses private variables of its module. It is `variable`, or a method of it. `standIn` is this
   * file's variable for it, if it has one. Undefined if its module does not hand `variable` over.
   */
  calleeOf(fn: PlainFunction, variable: Variable, from: ResolvedImport, standIn?: Variable): Callee | Skip | undefined {
    // A stand-in is only used in code that is guarded already, so the same table needs no second guard.
    const guarded = this.origins.get(standIn);
    const table = guarded ?? this.tableWith(variable, from);
    if (!table || isSkip(table)) return table;
    const callee = this.crossFile.linker.calleeOf(fn, from.foreign, from.entry, table.linkPrivate);
    if (isSkip(callee) || guarded) return callee;
    const owner = table.names.get(table.owner)!;
    return { ...callee, guard: this.take(table, owner, `has${owner[0].toUpperCase()}${owner.slice(1)}`) };
  }

  /** Those that nothing reads are removed with the other dead code. */
  declareTaken(): void {
    const { body } = this.crossFile.imports.engine.program;
    body.splice(endOfImports(body), 0, ...this.declarations);
  }

  private idOf(module: CompiledSource): string | undefined {
    const [{ file }, { host }] = [module.source, this.crossFile.imports.importer.sources.graph];
    return cached(this.moduleIds, module, () => moduleIdOf(file, host.flattenedFrom(file)));
  }

  /** The variable's own table, or else that of an export which this file imports anyway. */
  private tableWith(variable: Variable | undefined, from: ResolvedImport): OpenTable | Skip | undefined {
    const { module } = from.foreign;
    const isImported = ({ owner }: SourceTable): boolean =>
      this.crossFile.linker
        .resolvedImports()
        .some(
          ({ foreign: { variable: exported } }) =>
            exported === owner || (!!exported.init && variableOf(exported.init) === owner),
        );
    const tables = tablesOf(module).filter(({ names }) => names.has(variable));
    const table = tables.find(({ owner }) => owner === variable) ?? tables.find(isImported);
    return table && cached(this.tables, table, () => this.open(table, from));
  }

  private open(source: SourceTable, from: ResolvedImport): OpenTable | Skip {
    const imported = earlyImportOf(source.owner, from, this.crossFile);
    if (isSkip(imported)) return imported;
    const table: OpenTable = {
      ...source,
      imported,
      taken: new Map(),
      linkPrivate: (variable) => {
        const name = variable.exported ? undefined : source.names.get(variable);
        return name === undefined ? undefined : this.take(table, name, name);
      },
    };
    return table;
  }

  private take(table: OpenTable, key: string, name: string): Variable {
    return cached(table.taken, key, () => {
      const variable = createSavedVariable(name);
      this.origins.set(variable, table);
      this.declarations.push(declare(variable, takeOver(table.imported, table.id, key)));
      return variable;
    });
  }
}
