// A bundler follows `require('fs')`, and leaves `require(FS)` to run time. People use that to keep a module out of a
// bundle, so inlining must not turn the second form into the first.
import type * as t from '@babel/types';
import { annotation } from '../ast/annotations';
import { call, globalReference } from '../ast/build';
import { nameOf } from '../ast/names';
import { isCall, isMember, unwrap } from '../ast/nodes';
import { mapKey } from '../ast/walk';

/** On a string that was written as the value of a variable, where no bundler takes it for a specifier. */
const NAMED_STRING = annotation<true>('namedString');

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

/** Whether a bundler recognises the call by its syntax. If so, no part of it may be moved into a temporary. */
export function isMatchedBySyntax(node: t.Node): boolean {
  return specifierOf(node) !== undefined || (isCall(node) && /(^|\.)Platform\.select$/.test(nameOf(node.callee)));
}

function isOfImportMeta(node: t.Node | undefined): boolean {
  return node !== undefined && isMember(node) && node.object.type === 'MetaProperty';
}

/** The strings that a bundler would read as the start of `node`. */
function leadingStrings(node: t.Node): t.Node[] {
  if (node.type === 'ConditionalExpression')
    return [...leadingStrings(node.consequent), ...leadingStrings(node.alternate)];
  if (node.type === 'BinaryExpression') return node.operator === '+' ? leadingStrings(node.left) : [];
  if (node.type === 'TemplateLiteral' && node.quasis[0].value.raw === '' && node.expressions.length > 0)
    return leadingStrings(node.expressions[0]);
  if (unwrap(node) !== node) return leadingStrings(unwrap(node));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral' ? [node] : [];
}

/** Flags the leading strings of `value` as having replaced a variable, which a bundler would not have followed. */
export function flagNamedStrings<N extends t.Node>(value: N): N {
  for (const head of leadingStrings(value)) NAMED_STRING.set(head, true);
  return value;
}

export function startsWithNamedString(node: t.Node): boolean {
  return leadingStrings(node).some((head) => NAMED_STRING.of(head));
}

/** Hides a specifier that was a variable before inlining: `require('fs')` → `require(String('fs'))` */
export function hideSpecifier(node: t.Node): void {
  const specifier = specifierOf(node);
  if (!specifier || !startsWithNamedString(specifier)) return;
  mapKey(node, node.type === 'ImportExpression' ? 'source' : 'arguments', (child) =>
    child === specifier ? call(globalReference('String'), [child as t.Expression]) : child,
  );
}
