// The defining module's side of a handover: see registry.ts.
import type * as t from '@babel/types';
import {
  arrow,
  createTemporary,
  declare,
  inheritComments,
  isTypeOnly,
  name,
  object,
  plainAssignment,
  property,
  reference,
  soleDeclarator,
  variableOf,
  walk,
  withoutExport,
  type Variable,
} from '@inline/core/ast';
import type { ReachedModule } from '@inline/core/sources';
import { endOfImports } from '../methods/saved-variables';
import type { Member } from '../methods/model';
import { fillCells, hasCell } from './cells';
import { handOver, nameOfMethod } from './registry';
import { hasMethod, type Table } from './tables';

/** The methods of the class or object in a variable, each with the variable that has saved it. */
export type SavedMethodsOf = (owner: Variable) => [Member, Variable][];

export class Giver {
  private readonly variables: Set<Variable | undefined>;
  /** For each owner of a table: the variable that is exported in its place. */
  private readonly aliases = new Map<Variable | undefined, Variable>();

  /** For each owner of a table: the variables that it used as it was written. */
  private readonly written: Map<Variable, Variable[]>;

  constructor(
    private readonly program: t.Program,
    private readonly tables: Table[],
    private readonly reached: ReachedModule,
    private readonly moduleId: string | undefined,
  ) {
    this.variables = new Set(tables.flatMap(({ names }) => [...names.keys()].map(variableOf)));
    this.written = new Map(tables.map(({ owner }) => [variableOf(owner)!, variablesUsedBy(variableOf(owner)!)]));
  }

  handsOver(variable: Variable | undefined, method: t.Node): boolean {
    return this.variables.has(variable) && hasMethod(this.tables[0], method);
  }

  /** Declares each alias as soon as its owner exists, so that an importer on a cycle finds it there as before. */
  declareTables(savedMethodsOf: SavedMethodsOf): void {
    const { body } = this.program;
    for (const { id, owner: ownerId, names } of this.tables.toReversed()) {
      const entries = [...names].flatMap(([declared, written]) => [
        entry(written, variableOf(declared)!),
        ...savedMethodsOf(variableOf(declared)!).map(([method, saved]) => entry(nameOfMethod(written, method), saved)),
      ]);
      const owner = variableOf(ownerId)!;
      const alias = { ...createTemporary(owner.name), unnamed: false, retained: true };
      let place = owner.kind === 'function' ? endOfImports(body) : body.findIndex((node) => declares(node, owner)) + 1;
      const saved =
        this.moduleId === undefined ? [] : savedMethodsOf(owner).filter(([method]) => hasCell(method, this.reached));
      // Cells are filled at once, so that has to follow the statements that save the methods.
      place = Math.max(place, body.findLastIndex((node) => saved.some(([, variable]) => saves(node, variable))) + 1);
      const filled = saved.length > 0 ? fillCells(this.moduleId!, saved, this.sharedUsesOf(owner, place)) : undefined;
      body.splice(place, 0, declare(alias, handOver(filled ?? reference(owner), id, arrow(object(entries)))));
      this.aliases.set(owner, alias);
    }
  }

  /** `export class Vec {}` → `class Vec {}  export { Vec2 as Vec };` */
  exportAliases(): void {
    const { program, aliases } = this;
    const added = new Map<string | undefined, Variable>();
    for (const statement of program.body) {
      const node = withoutExport(statement);
      const alias = !isTypeOnly(node) && aliases.get(variableOf(idOf(node) ?? statement));
      if (alias && exportedNameOf(statement)) added.set(exportedNameOf(statement), alias);
    }
    program.body = program.body.map((statement) => {
      const node = withoutExport(statement);
      if (statement.type === 'ExportNamedDeclaration' && !statement.source)
        for (const each of statement.specifiers) {
          const alias = 'local' in each && aliases.get(variableOf(each.local));
          if (alias) each.local = reference(alias);
        }
      if (statement.type === 'ExportDefaultDeclaration' && node.type === 'Identifier' && aliases.has(variableOf(node)))
        statement.declaration = reference(aliases.get(variableOf(node))!);
      // By name, to include TypeScript's overloads, and an interface or a namespace that merges with the owner.
      return added.has(exportedNameOf(statement)) ? inheritComments(node as t.Statement, statement) : statement;
    });
    const specifiers = [...added].map(([exported, alias]): t.ExportSpecifier => ({
      type: 'ExportSpecifier',
      local: reference(alias),
      exported: name(exported!),
    }));
    if (specifiers.length > 0) program.body.push({ type: 'ExportNamedDeclaration', specifiers });
  }

  /** The imports and exports that a copy of a method of `owner` may use, if they can be read at the statement `place`. */
  private sharedUsesOf(owner: Variable, place: number): Variable[] {
    const earlier = this.program.body.slice(0, place);
    const isReady = (variable: Variable): boolean =>
      variable.kind === 'function' || earlier.some((statement) => declares(statement, variable));
    const used = new Set([...this.written.get(owner)!, ...variablesUsedBy(owner)]);
    return [...used].filter((each) => each.kind === 'import' || (each.exported && each !== owner && isReady(each)));
  }
}

function variablesUsedBy({ init }: Variable): Variable[] {
  const found: Variable[] = [];
  walk(init!, (node) => void found.push(...[variableOf(node) ?? []].flat()));
  return found;
}

function entry(key: string, variable: Variable): t.ObjectProperty {
  return { ...property(key, reference(variable)), computed: key === '__proto__' };
}

function idOf(declaration: t.Node): t.Node | undefined {
  return soleDeclarator(declaration)?.id ?? ('id' in declaration ? (declaration.id ?? undefined) : undefined);
}

/** The name under which a statement exports what it declares, if it does. */
function exportedNameOf(statement: t.Statement): string | undefined {
  const node = withoutExport(statement);
  const declared = node === statement || node.type.endsWith('Expression') ? undefined : idOf(node);
  if (declared?.type !== 'Identifier') return undefined;
  return statement.type === 'ExportDefaultDeclaration' ? 'default' : declared.name;
}

function saves(statement: t.Statement, variable: Variable): boolean {
  return declares(statement, variable) || variableOf(plainAssignment(statement)?.left ?? statement) === variable;
}

function declares(statement: t.Statement, variable: Variable): boolean {
  const node = withoutExport(statement);
  const id = !isTypeOnly(node) && idOf(node);
  return !!id && variableOf(id) === variable;
}
