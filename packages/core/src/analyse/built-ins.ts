import type * as t from '@babel/types';
import { staticKey } from '../ast/names';
import { isMember, variableRead } from '../ast/nodes';

const NAMESPACES: Record<string, object> = {
  Math,
  Object,
  Array,
  Number,
  String,
  Symbol,
  Reflect,
  JSON,
  Date,
  Promise,
  console,
};

const BUILT_INS = new Set([
  ...Object.keys(NAMESPACES),
  ...'undefined NaN Infinity globalThis require eval Boolean BigInt Function RegExp Map Set WeakMap WeakSet Proxy'.split(
    ' ',
  ),
  ...'Error TypeError RangeError SyntaxError ReferenceError parseInt parseFloat isNaN isFinite ArrayBuffer DataView'.split(
    ' ',
  ),
  ...'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64'.split(' ').map((element) => `${element}Array`),
]);

export function isBuiltInName(name: string): boolean {
  return BUILT_INS.has(name);
}

/** The name of the unmodified built-in that `node` reads. */
export function builtInRead(node: t.Node): string | undefined {
  const variable = variableRead(node);
  const untouched = variable?.kind === 'global' && !variable.reassigned && !variable.seenByEval;
  return untouched && BUILT_INS.has(variable.name) ? variable.name : undefined;
}

/** `Math.floor`, `console.log`, or `push` on an array whose methods nothing can have replaced. */
export function isBuiltInMember(node: t.Node): boolean {
  if (!isMember(node)) return false;
  const key = staticKey(node);
  if (key === undefined) return false;
  if (variableRead(node.object)?.plainArray) return key !== 'length' && Object.hasOwn(Array.prototype, key);
  const namespace = NAMESPACES[builtInRead(node.object) ?? ''] as object | undefined;
  return namespace !== undefined && !variableRead(node.object)!.writtenElsewhere && Object.hasOwn(namespace, key);
}

/** For a call such as `Math.floor(x)`, the function's name. */
export function mathFunction(node: t.Node): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const name =
    builtInRead(node.callee.object) === 'Math' && isBuiltInMember(node.callee) ? staticKey(node.callee)! : '';
  return typeof Reflect.get(Math, name) === 'function' ? name : undefined;
}
