// Predicts which calls Hermes inlines by itself: those of a small function that it can follow the callee to. It inlines
// a function's own calls first, so they count towards that function's size. It inlines nothing into or out of a `try`.
import type * as t from '@babel/types';
import { analyseFunction } from '@inline/core/analyse';
import { containsOwn, isFunction, unwrap, variableOf, type PlainFunction } from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { functionOf } from '../../functions/local';
import { COSTS } from '../../profiled/costs';
import type { Nesting, WrittenCall } from '../../profiled/nesting';
import { BOUND_TO } from './bind-imports';
import { expansionAt } from './built-ins';

/** An iterator is closed in a `try`. */
const NEEDS_TRY = new Set(['TryStatement', 'ForOfStatement', 'ArrayPattern']);

const hasTry = (fn: t.Node): boolean =>
  isFunction(fn) && [...fn.params, fn.body].some((part) => containsOwn(part, ({ type }) => NEEDS_TRY.has(type)));

export class HermesInlining {
  private readonly callsIn = new Map<t.Node, WrittenCall[]>();
  private readonly sizes = new Map<t.Node, number>();

  constructor({ calls }: Nesting) {
    for (const call of calls) cached(this.callsIn, call.around.activation, () => []).push(call);
  }

  inlines(call: WrittenCall): boolean {
    const fn = followedBy(call.node);
    return !!fn && this.sizeOf(fn) <= COSTS.inlinedByHermes && !hasTry(call.around.activation);
  }

  /** In syntax nodes. Infinite for a function that is never inlined. */
  private sizeOf(fn: t.Function): number {
    const known = this.sizes.get(fn);
    if (known !== undefined) return known;
    // This also ends the search on a cycle.
    this.sizes.set(fn, Infinity);
    const { size, usesArguments } = analyseFunction(fn as PlainFunction);
    const hasList = usesArguments !== 'no' || fn.params.at(-1)?.type === 'RestElement';
    if (size > COSTS.inlinedByHermes || hasList || fn.generator || hasTry(fn)) return Infinity;
    const growthAt = (call: WrittenCall): number =>
      this.inlines(call) ? this.sizeOf(followedBy(call.node)!) + COSTS.nodesOfGuard : (expansionAt(call)?.size ?? 0);
    const total = (this.callsIn.get(fn) ?? []).reduce((sum, call) => sum + growthAt(call), size);
    this.sizes.set(fn, total);
    return total;
  }
}

/** The function that Hermes can tell a call to reach. */
export function followedBy({ callee }: WrittenCall['node']): t.Function | undefined {
  const variable = variableOf(unwrap(callee));
  return BOUND_TO.of(unwrap(callee)) ?? (variable && !variable.reassigned ? functionOf(variable) : undefined);
}
