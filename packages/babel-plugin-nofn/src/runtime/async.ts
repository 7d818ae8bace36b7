// Loops that run in order, await what their callback returns, and yield to the event loop now and then.
import { paced } from './paced';
import { allocate, nothingToReduce } from './results';
import type { Callback, Guard, List, Reducer } from './types';

type Eventually<T> = T | PromiseLike<T>;

/** Calls `callback` for each element, one after the other. */
export function forEach<L extends List>(list: L, callback: Callback<L>): Promise<void> {
  return paced<void>(list, () => ({ initial: undefined, call: (i) => callback(list[i], i, list), store() {} }));
}

/** The settled result of `callback` for each element. */
export function map<L extends List, R>(list: L, callback: Callback<L, R>): Promise<Awaited<R>[]> {
  return paced<Awaited<R>[]>(list, (length) => ({
    initial: allocate(length),
    call: (i) => callback(list[i], i, list),
    store(result, answer, i) {
      result[i] = answer as Awaited<R>;
      return result;
    },
  }));
}

/** The elements that pass. */
export function filter<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): Promise<S[]>;
export function filter<L extends List>(list: L, predicate: Callback<L>): Promise<L[number][]>;
export function filter(list: List, predicate: Callback<List>): Promise<unknown[]> {
  let value: unknown;
  return paced<unknown[]>(list, () => ({
    initial: [],
    call: (i) => predicate((value = list[i]), i, list),
    store(result, passes) {
      if (passes) result.push(value);
      return result;
    },
  }));
}

/** Folds from the first element to the last. Without `initial`, the first element is the start. */
export function reduce<L extends List>(
  list: L,
  reducer: Reducer<L, Awaited<L[number]>, Eventually<Awaited<L[number]>>>,
): Promise<Awaited<L[number]>>;
export function reduce<L extends List, A>(
  list: L,
  reducer: Reducer<L, A, Eventually<A>>,
  initial: Eventually<A>,
): Promise<A>;
export function reduce(list: List, reducer: Reducer<List, unknown>, initial?: unknown): Promise<unknown> {
  const hasInitial = arguments.length > 2;
  return paced<unknown>(list, (length) => {
    if (!hasInitial && !(length > 0)) throw nothingToReduce();
    return {
      firstIndex: hasInitial ? 0 : 1,
      initial: hasInitial ? initial : list[0],
      call: (i, accumulator) => reducer(accumulator, list[i], i, list),
      store: (_, answer) => answer,
    };
  });
}
