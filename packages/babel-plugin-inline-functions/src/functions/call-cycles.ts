import type { Engine } from '@inline/core';
import { Flag, hasFlag, variableOf, walk, type PlainFunction, type Variable } from '@inline/core/ast';
import { functionOf } from './local';

/** Limits the compiler's own recursion, since generated code can have very long call chains. */
const MAX_CHAIN = 50;

/**
 * Whether the calls in `start` can be inlined without reaching a function that is being rewritten. If one did, an
 * unmarked call would get the marked functions on that cycle skipped as recursive. `isInlined` says whether a
 * function's calls are inlined even without `@flatten`.
 */
export function canInlineItsCallsFirst(
  { inliner }: Engine,
  start: PlainFunction,
  isInlined: (variable: Variable, fn: PlainFunction) => boolean,
): boolean {
  const { active, started } = inliner.rewriter;
  const reached = new Set([start]);
  for (const fn of reached) {
    if (active.includes(fn) || reached.size > MAX_CHAIN) return false;
    if (started.has(fn)) continue;
    walk(fn.body, (node) => {
      const variable = variableOf(node);
      const next = variable && functionOf(variable);
      if (next && (hasFlag(node, Flag.Flatten) || isInlined(variable, next))) reached.add(next);
    });
  }
  return true;
}
