// Spells out the short circuits of an optional chain, so that its methods can be inlined like any others.
//
//     a?.b.m(x)?.n()    →    if (a == null) return; const object = a.b.m(x); if (object == null) return; return object.n();
import type * as t from '@babel/types';
import { isMovable } from '../analyse/effects';
import { Flag, hasFlag, setFlags } from '../ast/annotations';
import { declare, ifElse, isNullish, literal, reference, returns } from '../ast/build';
import { isChainLink, isMember, isWrapper, unwrap, variableRead, type ChainLink } from '../ast/nodes';
import { createTemporary } from '../ast/variable';
import { withBase } from '../place/calls';
import { withoutOptional } from '../tidy/fold';

export interface SplitChain {
  statements: t.Statement[];
  /** For each link of the chain, the node that stands for it in `statements`. */
  copies: Map<ChainLink, t.Node>;
}

function baseOf(link: ChainLink): t.Expression {
  return unwrap(isMember(link) ? link.object : link.callee);
}

/** All links of the chain that `link` is part of, from left to right. `ancestors` are the nodes around it. */
export function chainAround(link: ChainLink, ancestors: readonly t.Node[]): ChainLink[] {
  const links = [link];
  for (let base = baseOf(link); isChainLink(base); base = baseOf(base)) links.unshift(base);
  for (const outer of ancestors.toReversed()) {
    if (isChainLink(outer) && baseOf(outer) === links.at(-1)) links.push(outer);
    else if (!isWrapper(outer)) break;
  }
  return links;
}

/** Not if the chain is a reference, as in `delete a?.b` and `(a?.b)()`, or only has optional calls, as in `f?.().g()`. */
export function canBeSplit(links: ChainLink[]): boolean {
  return !hasFlag(links.at(-1)!, Flag.Reference) && links.some((link) => link.optional && isMember(link));
}

/** Leaves the links unchanged, and shares their operands. An optional call stays one, since it needs its receiver. */
export function splitChain(links: ChainLink[]): SplitChain {
  const split: SplitChain = { statements: [], copies: new Map() };
  let value = baseOf(links[0]);
  for (const link of links) {
    const testsObject = link.optional && isMember(link);
    if (testsObject) {
      const stable = isMovable(value) ? variableRead(value) : undefined;
      const object = stable ?? { ...createTemporary('object'), init: isMember(value) ? value : undefined };
      if (!stable) split.statements.push(declare(object, value));
      split.statements.push(ifElse(isNullish(object), [returns(literal(undefined))]));
      if (!stable) value = reference(object);
    }
    const staysInChain = !testsObject && (link.optional || isChainLink(value));
    value = staysInChain ? withBase(link, value) : withoutOptional(withBase(link, value));
    split.copies.set(link, setFlags(value, 0, Flag.Reference));
  }
  split.statements.push(returns(Object.assign(value, { leadingComments: null, trailingComments: null })));
  return split;
}
