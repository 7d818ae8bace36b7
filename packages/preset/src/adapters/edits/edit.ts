// Tells whether another plugin has changed what a module does, or has only compiled or reformatted it.
import type { NodePath } from '@babel/core';
import type * as t from '@babel/types';
import type { Babel } from '../../load-babel';
import { syntaxesOf } from '../syntaxes';

/** What one plugin makes of a module's text. */
export interface Edit {
  before: string;
  after: string;
}

interface Summary {
  /** All its nodes, as text. `export const a` and `const a; export { a }` give the same. */
  shape: string;
  /** What a plugin might replace: words in strings, global names and top-level literals. A compiler keeps them all. */
  placeholders: Set<unknown>;
  /** How many syntax extensions it uses, out of types and JSX. */
  extensions: number;
}

/**
 * Whether an edit may change what the module does. For a compiler, or a plugin that removes types or JSX, only a lost
 * placeholder counts. For any other plugin, any changed node counts.
 */
export function changesMeaning({ before, after }: Edit, file: string, isCompiler: boolean, babel: Babel): boolean {
  if (before === after) return false;
  const [was, is] = [before, after].map((text) => summaryOf(text, file, babel));
  if (!was || !is) return true;
  if (!isCompiler && is.extensions >= was.extensions) return was.shape !== is.shape;
  return [...was.placeholders].some((each) => !is.placeholders.has(each));
}

function summaryOf(text: string, file: string, babel: Babel): Summary | undefined {
  const ast = parse(text, file, babel);
  if (!ast) return undefined;
  const [shape, exported]: unknown[][] = [[], []];
  const [placeholders, extensions] = [new Set<unknown>(), new Set<string>()];
  babel.traverse(ast, {
    enter(path) {
      const { node } = path;
      if (path.isExportNamedDeclaration() && !path.node.source) {
        const { declaration, specifiers } = path.node;
        const declared = Object.keys(declaration ? babel.types.getOuterBindingIdentifiers(declaration) : {});
        exported.push(...declared.map((name) => `${name} ${name}`));
        for (const each of specifiers as t.ExportSpecifier[])
          exported.push(`${each.local.name} ${fieldsOf(each.exported)}`);
        if (!declaration) path.skip();
        return;
      }
      shape.push(
        node.type,
        fieldsOf(node),
        path.listKey ?? (path.parentPath?.isExportDeclaration() ? 'body' : path.key),
      );
      if (path.isJSX()) extensions.add('jsx');
      if (path.isTypeScript() || path.isFlow()) extensions.add('types');
      if (isCompiledAway(path)) path.skip();
      else for (const each of placeholdersIn(path)) placeholders.add(each);
    },
  });
  return { shape: JSON.stringify([shape, exported.map(String).sort()]), placeholders, extensions: extensions.size };
}

/** A node's own fields, such as its name, value or operator, without its children and its position. */
function fieldsOf(node: t.Node): string {
  if (node.type === 'TemplateElement') return node.value.raw;
  const fields = Object.entries(node).filter(
    ([key, value]) => value !== false && typeof value !== 'object' && !/^(type|start|end|range|\w+Kind)$/.test(key),
  );
  return fields.map(([, value]) => value).join();
}

function isCompiledAway(path: NodePath): boolean {
  const isWrapper = path.isExpression() || /^TS(Module|ParameterProperty)/.test(path.type);
  return (
    path.isImportDeclaration() ||
    (path.isExportDeclaration() && 'source' in path.node && !!path.node.source && isForTypes(path.node)) ||
    ((path.isTypeScript() || path.isFlow()) && !isWrapper) ||
    ('declare' in path.node && !!path.node.declare)
  );
}

function isForTypes(node: t.Node): boolean {
  const isType = (each: t.Node): boolean => 'exportKind' in each && each.exportKind === 'type';
  return isType(node) || (node.type === 'ExportNamedDeclaration' && node.specifiers.every(isType));
}

function placeholdersIn(path: NodePath): unknown[] {
  const { node, scope } = path;
  if (node.type === 'StringLiteral' || node.type === 'TemplateElement') {
    const text = node.type === 'StringLiteral' ? node.value : (node.value.cooked ?? '');
    // Some compilers turn JSX into templates, and rewrite the extension in an import.
    return path.key === 'source' || path.findParent((each) => each.isJSX()) ? [] : (text.match(/[\w$]+/g) ?? []);
  }
  if (node.type === 'NumericLiteral' || node.type === 'BooleanLiteral')
    return path.getFunctionParent() ? [] : [node.value];
  if (node.type !== 'Identifier' || path.key === 'parameter' || !path.isReferencedIdentifier()) return [];
  const declaration = scope.getBinding(node.name)?.path.parent;
  const isGlobal = !declaration || ('declare' in declaration && declaration.declare);
  // `$state` is Svelte's own syntax. An enum has no binding, and may be compiled away.
  return isGlobal && !/^(\$|(undefined|NaN|Infinity)$)/.test(node.name) && !isEnum(node.name, path) ? [node.name] : [];
}

function isEnum(name: string, path: NodePath): boolean {
  return (path.scope.getProgramParent().block as t.Program).body.some((statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    return node?.type === 'TSEnumDeclaration' && node.id.name === name;
  });
}

function parse(text: string, file: string, babel: Babel): t.File | undefined {
  for (const { sourceType, plugins } of syntaxesOf(file, text, babel.version)) {
    try {
      const parserOpts = { sourceType, plugins, allowUndeclaredExports: true };
      return babel.parseSync(text, { configFile: false, babelrc: false, browserslistConfigFile: false, parserOpts })!;
    } catch {
      // The next syntax may fit.
    }
  }
  return undefined;
}
