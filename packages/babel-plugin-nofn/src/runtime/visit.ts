import { allocate } from './results';
import type { Callback, List } from './types';

/** Calls `callback` for each element, first to last. */
export function forEach<L extends List>(list: L, callback: Callback<L>): void {
  for (let i = 0, length = list.length; i < length; i++) callback(list[i], i, list);
}

/** Calls `callback` for each element, last to first. */
export function forEachRight<L extends List>(list: L, callback: Callback<L>): void {
  for (let i = list.length - 1; i >= 0; i--) callback(list[i], i, list);
}

/** Calls `callback` with 0, 1, … up to but not including `count`, and returns the results. */
export function times<R>(count: number, callback: (index: number) => R): R[] {
  const length = Math.trunc(count);
  const result = allocate<R>(length);
  for (let i = 0; i < length; i++) result[i] = callback(i);
  return result;
}
