// A function that uses private variables of its module is pasted behind a test that they were handed over.
//
//     random(f())    →    const limit = f(); if (hasRandom) { … } else return random(limit);
import type * as t from '@babel/types';
import type { Callee, Engine, Outcome, Site, Skip } from '@inline/core';
import {
  annotation,
  block,
  clone,
  Flag,
  HANDOVER_TEST,
  ifElse,
  isMember,
  reference,
  returns,
  setFlags,
  unwrap,
  type Argument,
  type Call,
} from '@inline/core/ast';
import { isDroppableByBundler, outOfHelpersReach } from '@inline/core/steps';
import { sharedArguments } from '../methods/guarded-call';
import { replacementFor } from '../methods/paste-member';

/** On the call that runs if nothing was handed over. */
export const HANDOVER_FALLBACK = annotation<true>('handoverFallback');

export function obstacleToGuard(site: Site, callee: Callee): Skip | undefined {
  if (isDroppableByBundler(site, callee))
    return { code: 'OTHER_TOOL', detail: 'a bundler may drop it', atMost: 'ignore' };
  return outOfHelpersReach(site.around) ?? (site.room ? undefined : { code: 'NO_ROOM', atMost: 'warn' });
}

export function pasteGuarded(engine: Engine, site: Site, callee: Callee): Outcome {
  const node = site.node as Call;
  const bindings: t.Statement[] = [];
  const pass = sharedArguments(node.arguments as Argument[], callee.facts.hasOpenSites, bindings);
  const fallback = setFlags(
    { ...node, arguments: pass(), leadingComments: null, trailingComments: null },
    Flag.Decided,
  );
  HANDOVER_FALLBACK.set(fallback, true);
  // `math.f()` has the namespace as its `this`.
  const read = unwrap(node.callee);
  const receiver = isMember(read) && callee.facts.usesThis ? clone(read.object as t.Expression) : undefined;
  const body = engine.inliner.paste(site, callee, { receiver, args: pass() });
  const otherwise = site.consumer ? block(site.consumer.passOn(fallback)) : returns(fallback);
  return replacementFor({ engine }, site, bindings, [
    ifElse(HANDOVER_TEST.set(reference(callee.guard!), true), body, [otherwise]),
  ]);
}
