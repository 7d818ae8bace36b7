import type * as t from '@babel/types';
import { KEPT, type Engine } from '@inline/core';
import { flagTagged, rootOf } from '@inline/core/analyse';
import {
  dropComment,
  eachChild,
  Flag,
  HAS_FLATTENED_LOOP,
  hasFlag,
  IN_FLATTENED_LOOP,
  isCall,
  isFunction,
  isLoop,
  isMember,
  keyOf,
  setFlags,
  unwrap,
  walk,
} from '@inline/core/ast';
import { FORCED, isArrayCall, stepAt } from './arrays/chain';
import type { Marks } from './marks';

/** Flags the code under `@flatten`, and each chain of Array methods that has an `@inline`. Returns whether there is any. */
export function flagFlattened({ program, report }: Engine, marks: Marks): boolean {
  const marked: t.Node[] = [];
  if (marks.flattens)
    flagTagged(program, 'flatten', 0, (comment, node) => {
      report.claims.claim([comment], 'flatten');
      marked.push(node);
      return Flag.Flatten;
    });
  if (marked.some(isLoop)) noteFlattenedLoops(program, program);
  let found = marked.length > 0;
  for (const [call, { mark, comments, chain }] of marks.calls) {
    const steps = chain.filter((each) => (each === call ? isArrayCall(each) : stepAt(each)));
    const callee = isCall(call) && unwrap(call.callee);
    const method = callee && isMember(callee) ? callee : undefined;
    if (mark === 'noinline')
      for (const step of steps) KEPT.set(setFlags(step, Flag.Decided), { skip: { code: 'NOINLINE' } });
    if (mark === 'noinline' || steps.length === 0 || (method && marks.keys.has(keyOf(method)))) continue;
    found = true;
    // A mark before `load().map(f)` or `ns.load().map(f)` belongs to `load`. `map` is tried too, but skipping it is no
    // error.
    const isOfFunction =
      !method || keyOf(method) === 'call' || (steps[0] !== call && rootOf(method)?.kind === 'import');
    for (const step of steps) setFlags(step, Flag.Flatten);
    if (isOfFunction) continue;
    walk(steps.at(-1)!, (node) => void setFlags(node, Flag.Flatten));
    for (const step of steps) FORCED.set(step, true);
    if (steps[0] !== call) marks.calls.delete(call);
    comments.forEach(dropComment);
  }
  return found;
}

/** Ties each flattened loop, with the functions in it, to the budget of `host`, the function around it. */
function noteFlattenedLoops(node: t.Node, host: t.Node): void {
  if (!hasFlag(node, Flag.Flatten))
    return eachChild(node, (child) => noteFlattenedLoops(child, isFunction(node) ? node : host));
  if (!isLoop(node)) return;
  HAS_FLATTENED_LOOP.set(host, true);
  walk(node, (inner) => !isFunction(inner) || !IN_FLATTENED_LOOP.set(inner, true));
}
