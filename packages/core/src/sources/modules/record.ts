import type { ExportNamedDeclaration, Identifier, ImportDeclaration, Node, Program, StringLiteral } from '@babel/types';
import { namesDeclaredBy } from '../../analyse/program-kind';
import { walk } from '../../ast/walk';

/** The name under which a whole module is imported. No export can have it. */
export const NAMESPACE = Symbol('namespace');

/** The local name of what `export default <expression>` exports. No identifier can have it. */
export const DEFAULT_LOCAL = '*default*';

export interface Import {
  readonly specifier: string;
  readonly name: string | typeof NAMESPACE;
  readonly hasAttributes?: boolean;
}

/** What a module imports and exports, as the specification's module records have it. */
export interface ModuleRecord {
  /** Every specifier, in the order that the modules run. */
  readonly requests: string[];
  /** By local name. */
  readonly imports: Map<string, Import>;
  /** By exported name: a local name, or what is re-exported from another module. */
  readonly exports: Map<string, string | Import>;
  /** The specifiers of `export * from`. */
  readonly stars: string[];
}

export function recordOf(program: Program): ModuleRecord {
  const record: ModuleRecord = { requests: [], imports: new Map(), exports: new Map(), stars: [] };
  for (const statement of program.body) {
    if ('source' in statement && statement.source) record.requests.push(statement.source.value);
    if (statement.type !== 'ImportDeclaration') continue;
    for (const specifier of statement.specifiers) {
      record.imports.set(specifier.local.name, {
        specifier: statement.source.value,
        name: importedName(specifier),
        hasAttributes: hasAttributes(statement),
      });
    }
  }
  for (const statement of program.body) {
    if (statement.type === 'ExportAllDeclaration') record.stars.push(statement.source.value);
    else if (statement.type === 'ExportNamedDeclaration') addNamedExports(record, statement);
    else if (statement.type === 'ExportDefaultDeclaration') {
      record.exports.set('default', declaredName(statement.declaration) ?? DEFAULT_LOCAL);
    }
  }
  return record;
}

/** The specifiers that TypeScript keeps: it drops an import if none of its names is used once the types are erased. */
export function requestsForValues(program: Program): string[] {
  const used = new Set<string>();
  walk(program, (node) => {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') used.add(node.name);
    return node.type !== 'ImportDeclaration';
  });
  return program.body.flatMap((statement) => {
    const names = statement.type === 'ImportDeclaration' ? statement.specifiers.map(({ local }) => local.name) : [];
    const isErased = names.length > 0 && !names.some((name) => used.has(name));
    return 'source' in statement && statement.source && !isErased ? statement.source.value : [];
  });
}

/** Whether an import asks for something other than exports, as `with { type: 'text' }` and `import defer` do. */
export function hasAttributes(node: ImportDeclaration | ExportNamedDeclaration): boolean {
  return !!(node.attributes?.length || node.assertions?.length || ('phase' in node && node.phase));
}

/** Whether an import takes the whole of `module.exports` once it is compiled to CommonJS. */
export function isDefaultOrNamespace(name: Import['name']): boolean {
  return name === 'default' || name === NAMESPACE;
}

export function importedName(specifier: ImportDeclaration['specifiers'][number]): Import['name'] {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : NAMESPACE;
}

function addNamedExports({ imports, exports }: ModuleRecord, node: ExportNamedDeclaration) {
  const { declaration, source } = node;
  for (const name of declaration ? namesDeclaredBy(declaration) : []) exports.set(name, name);
  for (const specifier of node.specifiers) {
    const exported = nameOf(specifier.exported);
    if (specifier.type === 'ExportSpecifier') {
      const name = nameOf(specifier.local);
      exports.set(
        exported,
        source ? { specifier: source.value, name, hasAttributes: hasAttributes(node) } : (imports.get(name) ?? name),
      );
    } else {
      const name = specifier.type === 'ExportNamespaceSpecifier' ? NAMESPACE : 'default';
      exports.set(exported, { specifier: source!.value, name, hasAttributes: hasAttributes(node) });
    }
  }
}

function declaredName(node: Node): string | undefined {
  return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? node.id?.name : undefined;
}

function nameOf(node: Identifier | StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}
