import type * as t from '@babel/types';
import { Flag, setFlags, variableOf } from '../../ast/annotations';
import { literal, name as identifier, reference } from '../../ast/build';
import { isIdentifierName } from '../../ast/names';
import { isJsx } from '../../ast/nodes';
import { createVariable, type Variable } from '../../ast/variable';
import { contains } from '../../ast/walk';
import type { Engine } from '../../engine';
import type { Importer } from '../imports';
import { followImport, isSameExport, type ModuleRequest } from '../modules/follow-export';
import { DEFAULT_LOCAL, importedName, NAMESPACE, type Import } from '../modules/record';
import { specifierFor } from './specifiers';

export interface Added extends Import {
  variable: Variable;
  /** The new import goes after this one, which has already loaded its module, so the load order does not change. */
  after: t.ImportDeclaration;
}

/** The imports that pasted code needs. Each is removed again if tidying leaves it unused. */
export class NewImports {
  readonly list: Added[] = [];
  /** The import through which the function being pasted came. */
  currentEntry!: t.ImportDeclaration;

  constructor(
    private readonly engine: Engine,
    private readonly importer: Importer,
  ) {}

  /** This file's variable for an import, named after `model` if it is new. */
  variableFor(wanted: Import, model: Variable, after = this.currentEntry): Variable {
    const own = this.own().find((each) => this.isSame(each, wanted) && canReuse(each.variable, model));
    const known = own ?? this.list.find((each) => this.isSame(each, wanted));
    const variable = known?.variable ?? this.add(wanted, nameFor(model), after);
    if (!known) variable.reassigned = variable.writtenElsewhere = model.reassigned;
    variable.jsxTag ||= model.jsxTag;
    return variable;
  }

  /** The names that the file imports from a module so far. */
  namesFrom(specifier: string): Import['name'][] {
    const used = [
      ...this.own().filter(
        ({ variable }) => variable.references > 0 || variable.pinned || !this.engine.toolchain.isTypeScript,
      ),
      ...this.list,
    ];
    return used.filter((each) => each.specifier === specifier).map(({ name }) => name);
  }

  hasBareImport(specifier: string): boolean {
    return this.engine.program.body.some(
      (node) => node.type === 'ImportDeclaration' && node.source.value === specifier && node.specifiers.length === 0,
    );
  }

  /** Redirects one of the file's own imports to another module. The old declaration is removed with its last name. */
  move(specifier: t.ImportDeclaration['specifiers'][number], wanted: Import, after: t.ImportDeclaration): void {
    const variable = variableOf(specifier.local)!;
    // Nothing reads this placeholder, so the removal of unused imports deletes the old specifier.
    const placeholder = {
      ...createVariable('*moved*', 'import'),
      pasted: true,
      references: 1,
      pinned: true,
      removable: variable.removable,
    };
    specifier.local = setFlags(reference(placeholder), Flag.Binding);
    variable.removable = true;
    this.list.push({ ...wanted, variable, after });
  }

  /** Whether this file has, or can be given, an import under exactly the name `local`. */
  importAs(local: string, request: ModuleRequest, name: Import['name']): boolean {
    const { graph } = this.importer.sources;
    const specifier = specifierFor(this.importer.file, request, graph);
    if (specifier === undefined) return false;
    const known = [...this.own(), ...this.list].find(({ variable }) => variable.pinned && variable.name === local);
    if (known) return this.isSame(known, { specifier, name });
    // On a cycle the source may not have loaded that module yet, and this import would load it early.
    if (this.importer.onCycle && graph.mayRun(request.from, this.importer.file)) return false;
    if (this.engine.resolution.topLevel.has(local) || this.engine.resolution.globals.has(local)) return false;
    this.add({ specifier, name }, local).pinned = true;
    return true;
  }

  insert(): void {
    if (this.list.length === 0) return;
    const { program } = this.engine;
    // JSX uses its factory without naming it, so the factory's references cannot be counted.
    const needed = this.list.filter(({ variable }) => !variable.pinned || contains(program, isJsx));
    program.body = program.body.flatMap((statement) => {
      const following = needed.filter(({ after }) => after === statement);
      if (following.length === 0) return statement;
      const declarations = [statement as t.ImportDeclaration];
      for (const each of following) declare(each, declarations);
      return declarations;
    });
  }

  private add(wanted: Import, name: string, after = this.currentEntry): Variable {
    const variable = { ...createVariable(name, 'import'), pasted: true, removable: true };
    this.list.push({ ...wanted, variable, after });
    return variable;
  }

  private own(): (Import & { variable: Variable })[] {
    return this.engine.program.body.flatMap((statement) => {
      if (statement.type !== 'ImportDeclaration') return [];
      return statement.specifiers.flatMap((specifier) => {
        const variable = variableOf(specifier.local);
        return variable ? { specifier: statement.source.value, name: importedName(specifier), variable } : [];
      });
    });
  }

  private isSame(one: Import, other: Import): boolean {
    const { sources, file: from } = this.importer;
    const moduleOf = ({ specifier }: Import): string =>
      (specifier.includes('?') ? undefined : sources.graph.resolve(specifier, from).file) ?? specifier;
    if (one.name === other.name && moduleOf(one) === moduleOf(other)) return true;
    const [first, second] = [one, other].map(({ specifier, name }) =>
      followImport(sources.graph, { from, specifier }, name),
    );
    return isSameExport(first, second) && !('obstacle' in first) && !('obstacle' in second);
  }
}

/** What a source exports as its default has no name, unless it is a variable: `export default Vec;` */
function nameFor({ name, init }: Variable): string {
  return name === DEFAULT_LOCAL ? ((init && variableOf(init)?.name) ?? 'defaultExport') : name;
}

/**
 * Whether pasted code can use an existing import. An unread one may be a type, which TypeScript drops, and a JSX tag
 * needs a capital letter.
 */
function canReuse({ references, pinned, name }: Variable, model: Variable): boolean {
  return references > 0 && !pinned && !(model.jsxTag && /^[a-z]/.test(name));
}

function declare({ specifier, name, variable }: Added, declarations: t.ImportDeclaration[]): void {
  const local = setFlags(reference(variable), Flag.Binding);
  const acceptsNames = ({ source, specifiers, importKind }: t.ImportDeclaration): boolean =>
    source.value === specifier &&
    importKind !== 'type' &&
    specifiers.every(({ type }) => type !== 'ImportNamespaceSpecifier');
  let node: t.ImportDeclaration['specifiers'][number];
  if (name === NAMESPACE) node = { type: 'ImportNamespaceSpecifier', local };
  else if (name === 'default') node = { type: 'ImportDefaultSpecifier', local };
  else
    node = {
      type: 'ImportSpecifier',
      local,
      imported: isIdentifierName(name) ? identifier(name) : (literal(name) as t.StringLiteral),
    };

  const existing = node.type === 'ImportSpecifier' ? declarations.find(acceptsNames) : undefined;
  if (existing) existing.specifiers.push(node);
  else
    declarations.push({ type: 'ImportDeclaration', specifiers: [node], source: literal(specifier) as t.StringLiteral });
}
