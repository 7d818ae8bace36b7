import type * as t from '@babel/types';
import { isWrittenThrough } from '@inline/core/analyse';
import {
  actsAsReference,
  annotation,
  eachChild,
  Flag,
  isChainLink,
  isMember,
  isPattern,
  isWrapper,
  keyOf,
  setFlags,
  unwrap,
} from '@inline/core/ast';

const WRITTEN = annotation<true>('written');

export function isWritten(member: t.Node): boolean {
  return !!WRITTEN.of(member);
}

/** Flags the members that are not simply read, and the calls in the middle of a chain: a site cannot see its parent. */
export function flagReferences(root: t.Node): void {
  const visit = (node: t.Node, outer: t.Node, parent: t.Node, key: string, isTarget: boolean): void => {
    if (isMember(node) || isChainLink(node)) {
      const isWrite = isTarget || isWrittenThrough(outer, parent);
      const goesOn = isChainLink(node) && isChainLink(parent) && (key === 'object' || key === 'callee');
      if (isWrite) WRITTEN.set(node, true);
      if (isWrite || goesOn || actsAsReference(parent, key, node)) setFlags(node, Flag.Reference);
    }
    eachChild(node, (child, childKey) => {
      if (isWrapper(node)) return visit(child, outer, parent, key, isTarget);
      const holdsTargets = isPattern(node) || (isTarget && !isMember(node));
      visit(child, child, node, childKey, holdsTargets && childKey !== 'right' && childKey !== 'key');
    });
  };
  visit(root, root, root, 'body', false);
}

/** `X.prototype` → `X` */
export function prototypeHolder(node: t.Node): t.Node | undefined {
  return isMember(node) && keyOf(node) === 'prototype' ? unwrap(node.object) : undefined;
}
