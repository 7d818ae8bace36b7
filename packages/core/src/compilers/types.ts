// For a file whose type annotations stay in the output, where a later tool such as tsc will read them.
import type * as t from '@babel/types';
import type { Link } from '../analyse/initialisation';
import type { Scope, ScopeTree } from '../analyse/scope-tree';
import { Flag, pinName, setFlags, variableOf } from '../ast/annotations';
import { enumMembers, isDecorated, isFunction, targetsOf, withoutExport } from '../ast/nodes';
import { enter, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { contains, containsOwn, fieldsOf, mapChildren, mapKey, walk } from '../ast/walk';

const NOT_CODE = /^(_|loc$|extra$|original$|tokens$)|[cC]omments$/;
/** The keys under which an identifier is not a reference. */
const NAMES = new Set([
  'id',
  'key',
  'property',
  'right',
  'label',
  'imported',
  'exported',
  'meta',
  'name',
  'params',
  'parameters',
]);
const DECLARES_TYPE = new Set(['class', 'enum', 'import', 'self']);

/** Keeps the declarations that types refer to. Returns a function that gives those references the final names. */
export function retainForTypes(program: t.Program, tree: ScopeTree): () => void {
  const scopes = new Map<t.Node, Map<string, Variable>>();
  for (const { scope, variable } of tree.bindings) {
    const { scope: node } = scope.around;
    scopes.set(node, (scopes.get(node) ?? new Map<string, Variable>()).set(variable.name, variable));
    // Pin an abstract or decorated class. Renaming would turn it into a class expression, which can be neither.
    const { init } = variable;
    if (init?.type === 'ClassDeclaration' && (init.abstract || contains(init, isDecorated)))
      pinName(node, variable.name, 'tool');
  }

  const mentions = new Map<t.Identifier, Variable>();
  const mention = (id: t.Identifier, around: Surroundings | undefined, asType: boolean): void => {
    if (!around) return;
    const variable = scopes.get(around.scope)?.get(id.name);
    if (!variable || (asType && !DECLARES_TYPE.has(variable.kind))) return mention(id, around.outer, asType);
    mentions.set(id, Object.assign(variable, { retained: true }));
    if (variable.kind === 'class') pinName(around.scope, variable.name, 'tool');
  };
  const visit = (node: t.Node, outer: Surroundings): void => {
    for (const key of Object.keys(node)) {
      if (NOT_CODE.test(key)) continue;
      const around = enter(outer, node, isFunction(node) && /[tT]ype/.test(key) ? 'params' : key);
      const isName = NAMES.has(key) && !fieldsOf(node).computed && node.type !== 'GenericTypeAnnotation';
      for (const child of [fieldsOf(node)[key]].flat()) {
        if (!child?.type) continue;
        if (child.type === 'Identifier' && !isName && !variableOf(child)) mention(child, around, key === 'typeName');
        visit(child, around);
      }
    }
  };
  visit(program, tree.top.around);
  return () => mentions.forEach((variable, id) => (id.name = variable.name));
}

/**
 * Namespaces and enums of one name merge. With tsc and esbuild, each block sees the exports of the others, and with
 * Babel it does not. So a reference to such a name is marked as unknown.
 */
export function flagMergedNames(tree: ScopeTree, links: Link[]): void {
  const exportsByPath = new Map<string, Set<string>>();
  const paths = new Map<t.Node, string>();
  const collect = (statement: t.Node, outerPath: string): void => {
    const node = withoutExport(statement);
    if (node.type !== 'TSModuleDeclaration' && node.type !== 'TSEnumDeclaration') return;
    const path = `${outerPath}.${textOf(node.id)}`;
    const names = exportsByPath.get(path) ?? new Set<string>();
    exportsByPath.set(path, names);
    paths.set(node, path);
    for (const member of membersOf(node)) {
      const isExported =
        node.type === 'TSEnumDeclaration' || node.declare || member === node.body || member !== withoutExport(member);
      if (isExported) for (const name of namesOf(withoutExport(member))) names.add(name);
      collect(member, path);
    }
  };
  for (const statement of (tree.top.around.scope as t.Program).body) collect(statement, '');
  if (paths.size === 0) return;

  const exportedTo = (scope: t.Node): Set<string> | undefined => exportsByPath.get(paths.get(scope) ?? '');
  for (const node of paths.keys()) for (const name of exportedTo(node)!) pinName(node, name, 'tool');
  // A reference without a link looks like a global.
  const homes = new Map(links.map(({ reference, binding }) => [reference, binding.scope]));
  for (const reference of tree.references) {
    for (
      let scope: Scope | undefined = reference.scope;
      scope && scope !== homes.get(reference);
      scope = scope.parent
    ) {
      if (exportedTo(scope.around.scope)?.has(reference.node.name)) setFlags(reference.node, Flag.Dynamic);
    }
  }
}

function membersOf(node: t.TSModuleDeclaration | t.TSEnumDeclaration): t.Node[] {
  if (node.type === 'TSEnumDeclaration') return enumMembers(node);
  return node.body?.type === 'TSModuleBlock' ? node.body.body : node.body ? [node.body] : [];
}

function namesOf(node: t.Node): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => targetsOf(id)).map(textOf);
  return 'id' in node && node.id && !/TypeAlias|Interface/.test(node.type) ? [textOf(node.id)] : [];
}

function textOf(id: t.Node): string {
  if (id.type === 'TSQualifiedName') return `${textOf(id.left)}.${id.right.name}`;
  return id.type === 'StringLiteral' ? id.value : (id as t.Identifier).name;
}

/** Adds parentheses, since TypeScript reads `f(a < b, c > (d + 1) * 2)` as a call of `a` with two type arguments. */
export function parenthesiseComparisons(program: t.Program): void {
  const closes = (node: t.Node): boolean =>
    node.type === 'BinaryExpression' &&
    /^>+$/.test(node.operator) &&
    !/^(Identifier|NumericLiteral)$/.test(node.right.type);
  const parenthesise = (node: t.Node): t.Node => {
    if (node.type === 'BinaryExpression' && /^<+$/.test(node.operator))
      return { type: 'ParenthesizedExpression', expression: { ...node, extra: undefined } };
    if (/^(Binary|Logical|Conditional|Assignment|Unary|ArrowFunction)Expression$/.test(node.type))
      mapChildren(node, parenthesise);
    return node;
  };
  walk(program, (node) => {
    if (closes(node)) return mapKey(node, 'left', parenthesise);
    for (const key of ['arguments', 'elements', 'expressions']) {
      const parts = (fieldsOf(node)[key] ?? []) as (t.Node | null)[];
      const last = parts.findLastIndex((part) => part && isOperation(part) && containsOwn(part, closes));
      if (last > 0) mapKey(node, key, (part) => (parts.indexOf(part) < last ? parenthesise(part) : part));
    }
  });
}

function isOperation({ type }: t.Node): boolean {
  return /^(Binary|Logical|Conditional)Expression$/.test(type);
}
