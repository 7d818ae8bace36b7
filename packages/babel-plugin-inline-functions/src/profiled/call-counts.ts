// Finds each call's count. Calls at one position share an entry of the profile, as in the `helper(this, key)[key]()` that
// Babel makes of `this.#key()`. Where one of them is known to reach a function, the others reached the rest.
import { positionOf, type CallCount } from '@inline/core/profile';
import { cached } from '@inline/core/sources';
import type { WrittenCall } from './nesting';
import type { ProfiledCode } from './profiled-code';

export function countsOfCalls(
  calls: WrittenCall[],
  { profile, fileOf, importedBy }: ProfiledCode,
): Map<WrittenCall, CallCount> {
  const counts = new Map<WrittenCall, CallCount>();
  const byPosition = new Map<string, WrittenCall[]>();
  for (const call of calls) {
    const counted = profile.callAt(fileOf(call.node), call.node);
    if (!counted) continue;
    counts.set(call, counted);
    cached(byPosition, `${fileOf(call.node)}:${positionOf(call.node)}`, () => []).push(call);
  }
  for (const group of byPosition.values()) {
    if (group.length === 1) continue;
    const { count, weight, targets } = counts.get(group[0])!;
    const known = group.map((call) => {
      const fn = importedBy?.(call);
      return fn && targets.find(({ file, position }) => file === fileOf(fn) && position === positionOf(fn));
    });
    const others = targets.filter((target) => !known.includes(target));
    const rest = [...new Set(known)].reduce((left, target) => left - (target?.count ?? 0), count);
    group.forEach((call, at) => {
      const own = known[at];
      counts.set(call, own ? { count: own.count, weight, targets: [own] } : { count: rest, weight, targets: others });
    });
  }
  return counts;
}
