// Recognises chains of Array methods, such as `Object.keys(o).filter(f).map(g)`. Each method call is a step.
import type * as t from '@babel/types';
import { isBuiltInMember } from '@inline/core/analyse';
import {
  annotation,
  Flag,
  hasFlag,
  isCall,
  isChainLink,
  isMember,
  nameOf,
  staticKey,
  unwrap,
  type Call,
  type Member,
} from '@inline/core/ast';
import { METHODS, type Method } from './methods';

/** On a call that has an `@inline` of its own. */
export const FORCED = annotation<true>('forced');

/** On a call that `auto` has picked. Unlike `@flatten`, this does not extend to the code in its callback. */
export const PICKED = annotation<true>('picked');

export interface Step {
  call: Call;
  access: Member;
  key: string;
  method: Method;
}

export type ObjectList = 'keys' | 'values' | 'entries';

export function stepAt(node: t.Node | undefined): Step | undefined {
  const access = node && isCall(node) && unwrap(node.callee);
  const method = access && isMember(access) && access.object.type !== 'Super' && METHODS.get(staticKey(access));
  return method ? { call: node, access, key: staticKey(access)!, method } : undefined;
}

function builtInCalled(node: t.Node): string | undefined {
  const isPlain = node.type === 'CallExpression' && node.arguments.every(isOneValue);
  return isPlain && isBuiltInMember(node.callee) ? nameOf(node.callee) : undefined;
}

function isOneValue({ type }: t.Node): boolean {
  return type !== 'SpreadElement' && (type as string) !== 'ArgumentPlaceholder';
}

/** Matches `Object.keys(object)`, `Object.values(object)` and `Object.entries(object)`. */
export function objectListAt(node: t.Node): ObjectList | undefined {
  const kind = /^Object\.(keys|values|entries)$/.exec(builtInCalled(node) ?? '')?.[1];
  return kind && (node as Call).arguments.length === 1 ? (kind as ObjectList) : undefined;
}

/** The `count` of `Array.from({ length: count }, callback)`. */
export function countAt(node: t.Node): t.Expression | undefined {
  const [shape, callback, , surplus] = builtInCalled(node) === 'Array.from' ? (node as Call).arguments : [];
  const [only, other] = shape?.type === 'ObjectExpression' && callback && !surplus ? shape.properties : [];
  return only?.type === 'ObjectProperty' && !other && staticKey(only) === 'length'
    ? (only.value as t.Expression)
    : undefined;
}

/** Matches an expression that allocates a plain array, and tells whether the array has holes. */
export function allocatedArrayAt(node: t.Node): { isHoley: boolean } | undefined {
  if (node.type === 'ArrayExpression') return { isHoley: node.elements.includes(null) };
  return /^(Object\.(keys|values|entries)|Array\.(from|of))$/.test(builtInCalled(node) ?? '')
    ? { isHoley: false }
    : undefined;
}

/** A call with which a chain may start. */
export function isArrayCall(node: t.Node): boolean {
  return !!(stepAt(node) ?? objectListAt(node) ?? countAt(node));
}

/** Whether the call is to be inlined if possible, and has not been tried yet. */
export function isPending(node: t.Node): boolean {
  return (hasFlag(node, Flag.Flatten) || !!PICKED.of(node)) && !hasFlag(node, Flag.Decided);
}

/** Whether the call has one or two arguments and no spread. `list?.map(f)` passes, but `list.map?.(f)` does not. */
export function isWellFormed({ call }: Step): boolean {
  const { length } = call.arguments;
  return (length === 1 || length === 2) && call.arguments.every(isOneValue) && !(isChainLink(call) && call.optional);
}

/** Whether `outer` takes the array that `inner` gives, so that both belong to one chain. */
export function continuesChain(outer: Step | undefined, inner: t.Node): outer is Step {
  if (
    !outer ||
    unwrap(outer.access.object) !== inner ||
    !isPending(outer.call) ||
    !isWellFormed(outer) ||
    !isPending(inner)
  )
    return false;
  const step = stepAt(inner);
  const isSameChain = isChainLink(outer.access) === isChainLink(inner) && !outer.access.optional;
  return isSameChain && (step ? !!step.method.stage && isWellFormed(step) : !!countAt(inner));
}

/** The steps of the chain that ends in `last`, in order. */
export function stepsUpTo(last: Step): Step[] {
  const inner = stepAt(unwrap(last.access.object));
  return inner && continuesChain(last, inner.call) ? [...stepsUpTo(inner), last] : [last];
}
