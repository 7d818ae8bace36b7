// Direct calls that make a new array.
import { allocate } from './results';
import { every } from './search';
import type { Callback, Flattened, Guard, List } from './types';
import { forEach } from './visit';

/** The result of `callback` for each element. */
export function map<L extends List, R>(list: L, callback: Callback<L, R>): R[] {
  const length = list.length;
  const result = allocate<R>(length);
  for (let i = 0; i < length; i++) result[i] = callback(list[i], i, list);
  return result;
}

/** Like `map`, but a result that is an array gives its elements. */
export function flatMap<L extends List, R>(list: L, callback: Callback<L, R>): Flattened<R>[] {
  const result: unknown[] = [];
  forEach(list, (value, i) => {
    const items = callback(value, i, list);
    if (Array.isArray(items)) forEach(items, (item) => result.push(item));
    else result.push(items);
  });
  return result as Flattened<R>[];
}

/** The elements that pass. */
export function filter<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): S[];
export function filter<L extends List>(list: L, predicate: Callback<L>): L[number][];
export function filter(list: List, predicate: Callback<List>): unknown[] {
  const result = [];
  for (let i = 0, length = list.length; i < length; i++) {
    const value = list[i];
    if (predicate(value, i, list)) result.push(value);
  }
  return result;
}

/** The elements that fail. */
export function reject<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): Exclude<L[number], S>[];
export function reject<L extends List>(list: L, predicate: Callback<L>): L[number][];
export function reject(list: List, predicate: Callback<List>): unknown[] {
  return filter(list, (value, i) => !predicate(value, i, list));
}

/** The elements other than `null` and `undefined`. */
export function compact<T>(list: ArrayLike<T>): NonNullable<T>[] {
  return filter(list, (value) => value != null);
}

/** The elements before the first that fails. */
export function takeWhile<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): S[];
export function takeWhile<L extends List>(list: L, predicate: Callback<L>): L[number][];
export function takeWhile(list: List, predicate: Callback<List>): unknown[] {
  const result: unknown[] = [];
  every(list, (value, i) => predicate(value, i, list) && result.push(value));
  return result;
}

/** The elements from the first that fails. */
export function dropWhile<L extends List>(list: L, predicate: Callback<L>): L[number][] {
  let started = false;
  return filter(list, (value, i) => (started ||= !predicate(value, i, list)));
}

/** The elements from `start` up to but not including `end`. A negative bound counts from the end. */
export function slice<T>(list: ArrayLike<T>, start = 0, end?: number): T[] {
  const length = +list.length;
  const from = Math.trunc(start) || 0;
  const to = end === undefined ? length : Math.trunc(end) || 0;
  const first = from < 0 ? Math.max(length + from, 0) : from;
  const size = (to < 0 ? length + to : Math.min(to, length)) - first;
  const result = allocate<T>(size);
  for (let i = 0; i < size; i++) result[i] = list[first + i];
  return result;
}
