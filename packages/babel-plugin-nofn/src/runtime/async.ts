// Loops that run in order, await what their callback promises, and let the event loop turn.
import { nextTask, Pacer } from './pacer';
import { allocate, nothingToReduce } from './results';
import type { Callback, Guard, List, Reducer } from './types';

type Eventually<T> = T | PromiseLike<T>;

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

// Each loop is written out: awaiting a shared one would cost microtasks that the compiled loop does not.

/** Calls `callback` for each element, one after the other. */
export async function forEach<L extends List>(list: L, callback: Callback<L>): Promise<void> {
  for (let i = 0, length = list.length, pacer = new Pacer(i); i < length; i++) {
    if (i === pacer.nextCheck && pacer.isDue()) pacer.resumeAt(await nextTask());
    const answer = callback(list[i], i, list);
    if (isThenable(answer)) await answer;
  }
}

/** The settled result of `callback` for each element. */
export async function map<L extends List, R>(list: L, callback: Callback<L, R>): Promise<Awaited<R>[]> {
  const length = list.length;
  const result = allocate<unknown>(length);
  for (let i = 0, pacer = new Pacer(i); i < length; i++) {
    if (i === pacer.nextCheck && pacer.isDue()) pacer.resumeAt(await nextTask());
    const answer = callback(list[i], i, list);
    result[i] = isThenable(answer) ? await answer : answer;
  }
  return result as Awaited<R>[];
}

/** The elements that pass. */
export function filter<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): Promise<S[]>;
export function filter<L extends List>(list: L, predicate: Callback<L>): Promise<L[number][]>;
export async function filter(list: List, predicate: Callback<List>): Promise<unknown[]> {
  const result = [];
  for (let i = 0, length = list.length, pacer = new Pacer(i); i < length; i++) {
    if (i === pacer.nextCheck && pacer.isDue()) pacer.resumeAt(await nextTask());
    const value = list[i];
    const answer = predicate(value, i, list);
    if (isThenable(answer) ? await answer : answer) result.push(value);
  }
  return result;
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
export async function reduce(list: List, reducer: Reducer<List, unknown>, initial?: unknown): Promise<unknown> {
  const length = list.length;
  let accumulator = initial;
  let i = 0;
  if (arguments.length < 3) {
    if (!(length > 0)) throw nothingToReduce();
    accumulator = list[i++];
  }
  if (isThenable(accumulator)) accumulator = await accumulator;
  for (const pacer = new Pacer(i); i < length; i++) {
    if (i === pacer.nextCheck && pacer.isDue()) pacer.resumeAt(await nextTask());
    accumulator = reducer(accumulator, list[i], i, list);
    if (isThenable(accumulator)) accumulator = await accumulator;
  }
  return accumulator;
}
