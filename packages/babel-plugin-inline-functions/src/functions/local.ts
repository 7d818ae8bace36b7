import type * as t from '@babel/types';
import type { Callee, Engine, Site, Skip } from '@inline/core';
import { Flag, hasFlag, isPasted, isPlainFunction, type PlainFunction, type Variable } from '@inline/core/ast';

export function functionOf({ init }: Variable): PlainFunction | undefined {
  return init && isPlainFunction(init) ? init : undefined;
}

/** The function of this file that `id` surely holds at a site, ready to be inlined. */
export function localCallee({ inliner }: Engine, site: Site, id: t.Node, variable: Variable): Callee | Skip {
  const fn = functionOf(variable);
  const doubt = doubtAbout(variable, id, site.around.inWith);
  if (doubt || !fn) return doubt ?? { code: 'REASSIGNED' };
  const usedOnce = variable.references === 1 && !variable.exported && !isPasted(site.node);
  return inliner.calleeOf(fn, variable.home!, usedOnce);
}

/** Why `id` may not hold the function that `variable` was declared with. */
export function doubtAbout(variable: Variable, id: t.Node, inWith: boolean): Skip | undefined {
  if (hasFlag(id, Flag.Dynamic))
    return inWith
      ? { code: 'WITH' }
      : { code: 'OTHER_TOOL', detail: 'it may give the name another meaning here', atMost: 'warn' };
  if (variable.seenByEval) return { code: 'DIRECT_EVAL' };
  if (variable.reassigned) return { code: 'REASSIGNED' };
  // In `for (let i = 0, f = () => i; …)`, `f` captures the initial `i`, not that of the current iteration.
  if (variable.home?.scope.type === 'ForStatement') return { code: 'CONTEXT', detail: "the first round's variables" };
  return hasFlag(id, Flag.Initialised) ? undefined : { code: 'NOT_INITIALISED' };
}
