import type { Engine } from '@inline/core';
import { Flag, hasFlag, variableOf, walk, type PlainFunction, type Variable } from '@inline/core/ast';
import { functionOf } from './local';

/** Each level of calls takes room on our own stack, and generated code can have very long chains. */
const MAX_CHAIN = 50;

/**
 * A callee's own calls are inlined before it is pasted. If they lead back to a function that is being rewritten, the
 * marked functions on that cycle would be skipped as recursive, because of an unmarked call. This looks ahead for that.
 * `isInlined` tells the functions whose calls are inlined without `@flatten`.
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
