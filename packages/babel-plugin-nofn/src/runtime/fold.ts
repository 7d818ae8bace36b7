// Direct calls that reduce a list to one result.
import { addToCount, addToGroup, type Beats, isHigher, isLower, nothingToReduce } from './results';
import type { Callback, GroupKey, Groups, Guard, List, Rank, Reducer } from './types';
import { forEach } from './visit';

/** Folds from the first element to the last. Without `initial`, the first element is the start. */
export function reduce<L extends List>(list: L, reducer: Reducer<L, L[number]>): L[number];
export function reduce<L extends List>(list: L, reducer: Reducer<L, L[number]>, initial: L[number]): L[number];
export function reduce<L extends List, A>(list: L, reducer: Reducer<L, A>, initial: A): A;
export function reduce(list: List, reducer: Reducer<List, unknown>, initial?: unknown): unknown {
  const length = list.length;
  let accumulator = initial;
  let i = 0;
  if (arguments.length < 3) {
    if (!(length > 0)) throw nothingToReduce();
    accumulator = list[i++];
  }
  for (; i < length; i++) accumulator = reducer(accumulator, list[i], i, list);
  return accumulator;
}

/** Folds from the last element to the first. Without `initial`, the last element is the start. */
export function reduceRight<L extends List>(list: L, reducer: Reducer<L, L[number]>): L[number];
export function reduceRight<L extends List>(list: L, reducer: Reducer<L, L[number]>, initial: L[number]): L[number];
export function reduceRight<L extends List, A>(list: L, reducer: Reducer<L, A>, initial: A): A;
export function reduceRight(list: List, reducer: Reducer<List, unknown>, initial?: unknown): unknown {
  let accumulator = initial;
  let i = list.length - 1;
  if (arguments.length < 3) {
    if (!(i >= 0)) throw nothingToReduce();
    accumulator = list[i--];
  }
  for (; i >= 0; i--) accumulator = reducer(accumulator, list[i], i, list);
  return accumulator;
}

/** How many elements there are, or how many pass. */
export function count(list: List): number;
export function count<L extends List>(list: L, predicate: Callback<L>): number;
export function count(list: List, predicate?: Callback<List>): number {
  const countsAll = arguments.length < 2;
  let total = 0;
  for (let i = 0, length = list.length; i < length; i++) {
    const value = list[i];
    if (countsAll || predicate!(value, i, list)) total++;
  }
  return total;
}

/** The total of the elements, or of what `callback` returns for them. */
export function sum(list: ArrayLike<number>): number;
export function sum<L extends List>(list: L, callback: Callback<L, number>): number;
export function sum(list: List, callback?: Callback<List, number>): number {
  const addsElements = arguments.length < 2;
  let total = 0;
  for (let i = 0, length = list.length; i < length; i++) {
    total += addsElements ? (list[i] as number) : callback!(list[i], i, list);
  }
  return total;
}

function bestBy<L extends List>(list: L, callback: Callback<L, Rank>, beats: Beats): L[number] | undefined {
  let best: L[number] | undefined;
  let bestKey: Rank;
  forEach(list, (value, i) => {
    const key = callback(value, i, list);
    if (!beats(key, bestKey)) return;
    best = value;
    bestKey = key;
  });
  return best;
}

/** The first element with the lowest key. */
export function minBy<L extends List>(list: L, callback: Callback<L, Rank>): L[number] | undefined {
  return bestBy(list, callback, isLower);
}

/** The first element with the highest key. */
export function maxBy<L extends List>(list: L, callback: Callback<L, Rank>): L[number] | undefined {
  return bestBy(list, callback, isHigher);
}

/** The elements that pass, and those that fail. */
export function partition<L extends List, S extends L[number]>(
  list: L,
  predicate: Guard<L, S>,
): [S[], Exclude<L[number], S>[]];
export function partition<L extends List>(list: L, predicate: Callback<L>): [L[number][], L[number][]];
export function partition(list: List, predicate: Callback<List>): [unknown[], unknown[]] {
  const passed: unknown[] = [];
  const failed: unknown[] = [];
  forEach(list, (value, i) => (predicate(value, i, list) ? passed : failed).push(value));
  return [passed, failed];
}

/** The elements under their keys, in an object with no prototype. */
export function groupBy<L extends List, K extends GroupKey>(list: L, callback: Callback<L, K>): Groups<K, L[number][]> {
  const groups = Object.create(null);
  forEach(list, (value, i) => addToGroup(groups, callback(value, i, list), value));
  return groups;
}

/** How many elements have each key, in an object with no prototype. */
export function countBy<L extends List, K extends GroupKey>(list: L, callback: Callback<L, K>): Groups<K, number> {
  const counts = Object.create(null);
  forEach(list, (value, i) => addToCount(counts, callback(value, i, list)));
  return counts;
}
