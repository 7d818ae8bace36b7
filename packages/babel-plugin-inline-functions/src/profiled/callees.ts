// The forms of callee that a guard on its value can take, and how each is evaluated ahead of the guard.
//
//     a?.m(x)    →    const self = a; if (self === null || self === undefined) return; const callee = self.m;
import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import {
  createTemporary,
  declare,
  ifElse,
  isChainLink,
  isFunction,
  isMember,
  isNullish,
  keyOf,
  literal,
  reference,
  returns,
  unwrap,
  variableOf,
  type Call,
  type Variable,
} from '@inline/core/ast';
import { declareReceiver } from '../methods/paste-member';
import type { WrittenCall } from './nesting';

const unsupported = (detail: string): Skip => ({ code: 'UNSUPPORTED_CALL', detail });

export const IN_CHAIN = unsupported('in the middle of an optional chain');

export function isDotCall({ callee }: WrittenCall['node']): boolean {
  const access = unwrap(callee);
  return isMember(access) && access.object.type !== 'Super' && keyOf(access) === 'call';
}

/** `f.call(this)` in a sloppy function, whose `this` is an object already. */
export function passesSloppyThis({ node, around }: Pick<WrittenCall, 'node' | 'around'>): boolean {
  return node.arguments[0]?.type === 'ThisExpression' && around.mode === 'sloppy' && isFunction(around.thisOwner);
}

export function obstacleInCallee({ node, isInnerLink }: WrittenCall): Skip | undefined {
  const callee = unwrap(node.callee);
  if (isInnerLink || !shortCircuitsAtOnce(node)) return IN_CHAIN;
  if (isMember(callee) && keyOf(callee) === 'apply') return unsupported('given a receiver by `apply`');
  if (isDotCall(node) && node.arguments[0]?.type === 'SpreadElement')
    return unsupported('called with a spread in the place of its receiver');
  const isKeyword = /^(Super|Import|V8IntrinsicIdentifier)$/.test(callee.type) || variableOf(callee)?.name === 'eval';
  return isKeyword ? unsupported('a keyword') : undefined;
}

/** False for `a?.b.m()`, where an earlier link may end the chain, and for `(a?.m)()`, where the call is no part of it. */
function shortCircuitsAtOnce(node: WrittenCall['node']): boolean {
  const callee = unwrap(node.callee);
  if (isChainLink(callee) && (!isChainLink(node) || callee !== node.callee)) return false;
  const [link, operand] = isMember(callee) ? [callee, callee.object] : [node, callee];
  return !isChainLink(link) || link.optional || !isChainLink(unwrap(operand));
}

/** Appends to `bindings`. `self` is the receiver, if the callee is a member. */
export function evaluateCallee(node: Call, bindings: t.Statement[]): { self: Variable | undefined; fn: Variable } {
  const callee = unwrap(node.callee) as t.Expression;
  const endIfNullish = (link: t.Node, value: Variable): void => {
    if (isChainLink(link) && link.optional) bindings.push(ifElse(isNullish(value), [returns(literal(undefined))]));
  };
  const fn = createTemporary('callee');
  const self = isMember(callee) ? declareReceiver(bindings, callee.object) : undefined;
  if (self) endIfNullish(callee, self);
  const lookup =
    self && isMember(callee) && callee.object.type !== 'Super'
      ? ({ ...callee, type: 'MemberExpression', optional: undefined, object: reference(self) } as t.MemberExpression)
      : callee;
  bindings.push(declare(fn, lookup));
  endIfNullish(node, fn);
  return { self, fn };
}
