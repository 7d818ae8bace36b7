// What a hot call of an Array method gains as a loop. A profile has no target for it, so this goes by its callback.
import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { contains, isFunctionLiteral, sizeOf, unwrap, type Call } from '@inline/core/ast';
import type { CallCount } from '@inline/core/profile';
import { LONE_MAP, LOOP_OVERHEAD, losesAlone } from '../arrays/array-methods';
import { countAt, isArrayCall, objectListAt, stepAt } from '../arrays/chain';
import { COSTS } from './costs';
import type { Nesting, WrittenCall } from './nesting';
import type { HotSite, ProfiledCode } from './profiled-code';

/** A guess at the length of an array. */
const LIKELY_LENGTH = 8;

export class ArrayOffers {
  private readonly receiversOfSteps: Set<t.Node>;

  constructor(
    private readonly nesting: Nesting,
    private readonly code: ProfiledCode,
  ) {
    this.receiversOfSteps = new Set(nesting.calls.flatMap(({ node }) => stepAt(node)?.access.object ?? []).map(unwrap));
  }

  offerFor(call: WrittenCall, counted: CallCount): HotSite | Skip {
    const [node, callback] = [call.node as Call, this.callbackOf(call)];
    if (!callback && !(objectListAt(node) && call.consumer?.type === 'ForOfStatement')) return { code: 'NO_SOURCE' };
    if (losesAlone(node) && !this.receiversOfSteps.has(node) && !isArrayCall(unwrap(stepAt(node)!.access.object)))
      return LONE_MAP;
    const gain = callback
      ? this.iterationsAt(call, counted) * COSTS.callback - counted.count * COSTS.arrayGuard
      : counted.count * COSTS.objectList;
    if (gain <= 0) return { code: 'NO_GAIN', detail: 'its arrays were nearly empty' };
    return {
      call,
      host: call.around.activation,
      targets: [],
      kind: 'array method',
      bodies: callback ? [{ body: callback, size: sizeOf(callback) }] : [],
      overhead: LOOP_OVERHEAD,
      gain,
    };
  }

  /** How often the callback ran. Zero for any other call. */
  iterationsAt(call: WrittenCall, { count }: CallCount): number {
    const callback = this.callbackOf(call);
    if (!callback) return 0;
    const weight = this.code.profile.weightOf(this.code.fileOf(callback), callback);
    // A function with a name may have been called from anywhere.
    return contains(call.node, (each) => each === callback) ? weight : Math.min(weight, count * LIKELY_LENGTH);
  }

  private callbackOf({ node, around }: WrittenCall): t.Function | undefined {
    const given = stepAt(node) ? node.arguments[0] : countAt(node) && node.arguments[1];
    const value = given && unwrap(given);
    return value && (isFunctionLiteral(value) ? value : this.nesting.functionNamed(value, around)?.node);
  }
}
