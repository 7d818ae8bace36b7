import type { Engine } from '@inline/core';
import { Flag, hasFlag, variableOf, walk, type PlainFunction, type Variable } from '@inline/core/ast';
import { functionOf } from './local';

/** A callee is readied before its caller goes on. Generated code has chains of calls too long for that. */
const MAX_CHAIN = 50;

/**
 * Following an unmarked call round a cycle would make the marked functions on it recursive.
 * `isInlined` tells the functions whose calls are inlined without `@flatten`.
 */
export function canBeReadied(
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
