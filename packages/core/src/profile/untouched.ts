// What a recording build must leave as it is written, since the engine or a bundler goes by its form.
import type * as t from '@babel/types';
import { isBuiltInName } from '../analyse/built-ins';
import { nameOf, staticKey } from '../ast/names';
import { isCall, isFunction, isMember, targetsOf, unwrap } from '../ast/nodes';
import { contains, eachChild, walk } from '../ast/walk';

const SPECIAL_CALLEE = /^(eval$|define$|(require|module\.hot|module\.require|jest|vi|vitest|__webpack\w*)(\.|$))/;
const STAR_HELPER = /(^|\.)(__export(Star)?|_interopRequireWildcard)$/;

/** Whether a node, with all that is inside it, must keep its form. */
export function isReadByTools(node: t.Node): boolean {
  // In `with`, the object would be asked for the recorder's names.
  if (/^(WithStatement|Decorator|TSEnumDeclaration)$/.test(node.type)) return true;
  if (!isCall(node) && node.type !== 'NewExpression') return false;
  const callee = unwrap(node.callee);
  if (SPECIAL_CALLEE.test(nameOf(callee)) || callee.type === 'Import' || startsAtImportMeta(callee)) return true;
  // Node finds a re-export by the form of its getter.
  if (nameOf(callee) === 'Object.defineProperty' && node.arguments[0] && nameOf(node.arguments[0]) === 'exports')
    return true;
  if (reexportsAll(node)) return true;
  // `new Worker(new URL('./worker.js', import.meta.url))`
  return isAssetUrl(node) || node.arguments.some(isAssetUrl);
}

/**
 * The calls that compilers make of `export * from`, in which Node finds the names of a CommonJS module.
 *
 *     __exportStar(require('./a'), exports)        Object.keys(_a).forEach(function (key) { if (…) exports[key] = … })
 */
export function reexportsAll(node: t.Node): boolean {
  if (node.type !== 'CallExpression' || node.arguments.length === 0) return false;
  const [callee, [first]] = [node.callee, node.arguments];
  if (isCall(first)) return nameOf(first.callee) === 'require' && STAR_HELPER.test(nameOf(callee));
  return (
    isMember(callee) &&
    staticKey(callee) === 'forEach' &&
    isCall(callee.object) &&
    nameOf(callee.object.callee) === 'Object.keys' &&
    first.type === 'FunctionExpression' &&
    first.body.body[0]?.type === 'IfStatement' &&
    contains(first.body, (each) => each.type === 'Identifier' && each.name === 'exports')
  );
}

/** Node and bundlers read the names in `module.exports = { … }` and `export default { … }`. */
export function exportsLiteral(parent: t.Node): boolean {
  if (parent.type === 'ExportDefaultDeclaration') return parent.declaration.type === 'ObjectExpression';
  if (parent.type !== 'AssignmentExpression' || parent.right.type !== 'ObjectExpression') return false;
  return parent.left.type === 'MemberExpression' && staticKey(parent.left) === 'exports';
}

function isAssetUrl(node: t.Node): boolean {
  return node.type === 'NewExpression' && nameOf(node.callee) === 'URL' && node.arguments.some(startsAtImportMeta);
}

function startsAtImportMeta(node: t.Node): boolean {
  return isMember(node)
    ? startsAtImportMeta(unwrap(node.object))
    : node.type === 'MetaProperty' && node.meta.name === 'import';
}

/**
 * The names whose calls are counted but keep their form: a bundler follows `ns.f()` to one export, polyfills go by
 * `Object.entries()`, and minifiers drop `console.log()`.
 */
export function namesToKeep(root: t.Node): Set<string> {
  const names = new Set(['console', 'process']);
  walk(root, (node) => {
    if (node.type === 'ImportNamespaceSpecifier') names.add(node.local.name);
    else if (node.type === 'Identifier' && isBuiltInName(node.name)) names.add(node.name);
  });
  return names;
}

/** The names that may mean something else at the start of a function's body than outside the function. */
export function ownNames(fn: t.Function): Set<string> {
  const ids: t.Node[] = fn.params.flatMap((param) =>
    targetsOf(param.type === 'TSParameterProperty' ? param.parameter : param),
  );
  if (fn.type === 'FunctionExpression' && fn.id) ids.push(fn.id);
  walk(fn.body, (node) => {
    if (node.type === 'VariableDeclarator') ids.push(...targetsOf(node.id));
    else if (node.type.endsWith('Declaration') && 'id' in node && node.id) ids.push(node.id);
    return !isFunction(node);
  });
  return new Set(ids.map(nameOf));
}

/** The names that only ever mean an `import * as` of a relative path. Their members can be read twice. */
export function ownNamespacesIn(root: t.Node): Set<string> {
  const [namespaces, others] = [new Set<string>(), new Set<string>()];
  walk(root, (parent) => {
    if (parent.type === 'ImportDeclaration') {
      for (const { type, local } of parent.specifiers)
        if (type === 'ImportNamespaceSpecifier' && parent.source.value.startsWith('.')) namespaces.add(local.name);
      return false;
    }
    eachChild(parent, (node) => {
      if (node.type === 'Identifier' && parent.type !== 'MemberExpression') others.add(node.name);
    });
  });
  return new Set([...namespaces].filter((name) => !others.has(name)));
}
