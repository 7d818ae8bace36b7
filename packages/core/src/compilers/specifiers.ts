// A bundler follows `require('fs')`, and leaves `require(FS)` to run time. People rely on that.
import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags } from '../ast/annotations';
import { call, globalReference } from '../ast/build';
import { nameOf } from '../ast/names';
import { isCall, isMember, unwrap } from '../ast/nodes';
import { mapKey } from '../ast/walk';

const LOADERS = /^((module\.)?require(\.(resolve|resolveWeak|context))?|URL|(Shared)?Worker)$/;

/** The expression that names a module or an asset in `import(…)`, `require(…)`, `new URL(…, import.meta.url)` and such. */
export function specifierOf(node: t.Node): t.Node | undefined {
  if (node.type === 'ImportExpression') return node.source;
  if (!isCall(node) && node.type !== 'NewExpression') return undefined;
  const callee = unwrap(node.callee);
  if (callee.type === 'Import' || isOfImportMeta(callee)) return node.arguments[0];
  const name = callee.type === 'Identifier' || isMember(callee) ? nameOf(callee) : '';
  const loads = LOADERS.test(name) && (name !== 'URL' || isOfImportMeta(node.arguments[1]));
  return loads ? node.arguments[0] : undefined;
}

/** A bundler knows these by their form, which a temporary for one of their parts would break. */
export function isMatchedBySyntax(node: t.Node): boolean {
  return specifierOf(node) !== undefined || (isCall(node) && /(^|\.)Platform\.select$/.test(nameOf(node.callee)));
}

function isOfImportMeta(node: t.Node | undefined): boolean {
  return node !== undefined && isMember(node) && node.object.type === 'MetaProperty';
}

/** The strings that a bundler would read as the start of `node`. */
function heads(node: t.Node): t.Node[] {
  if (node.type === 'ConditionalExpression') return [...heads(node.consequent), ...heads(node.alternate)];
  if (node.type === 'BinaryExpression') return node.operator === '+' ? heads(node.left) : [];
  if (node.type === 'TemplateLiteral' && node.quasis[0].value.raw === '' && node.expressions.length > 0)
    return heads(node.expressions[0]);
  if (unwrap(node) !== node) return heads(unwrap(node));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral' ? [node] : [];
}

/** Notes that `value` was reached through a variable. */
export function nameStrings<N extends t.Node>(value: N): N {
  for (const head of heads(value)) setFlags(head, Flag.Named);
  return value;
}

export function startsWithNamedString(node: t.Node): boolean {
  return heads(node).some((head) => hasFlag(head, Flag.Named));
}

/** For a constant that came in as an argument: `require('fs')` → `require(String('fs'))` */
export function hideSpecifier(node: t.Node): void {
  const specifier = specifierOf(node);
  if (!specifier || !startsWithNamedString(specifier)) return;
  mapKey(node, node.type === 'ImportExpression' ? 'source' : 'arguments', (child) =>
    child === specifier ? call(globalReference('String'), [child as t.Expression]) : child,
  );
}
