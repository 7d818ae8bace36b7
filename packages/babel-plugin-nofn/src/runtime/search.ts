// Direct calls that stop as soon as the result is known.
import type { Callback, Guard, List } from './types';

/** The index of the first element that passes, or -1. */
export function findIndex<L extends List>(list: L, predicate: Callback<L>): number {
  for (let i = 0, length = list.length; i < length; i++) if (predicate(list[i], i, list)) return i;
  return -1;
}

/** The index of the last element that passes, or -1. */
export function findLastIndex<L extends List>(list: L, predicate: Callback<L>): number {
  for (let i = list.length - 1; i >= 0; i--) if (predicate(list[i], i, list)) return i;
  return -1;
}

/** The first element that passes. */
export function find<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): S | undefined;
export function find<L extends List>(list: L, predicate: Callback<L>): L[number] | undefined;
export function find(list: List, predicate: Callback<List>): unknown {
  for (let i = 0, length = list.length; i < length; i++) {
    const value = list[i];
    if (predicate(value, i, list)) return value;
  }
  return undefined;
}

/** The last element that passes. */
export function findLast<L extends List, S extends L[number]>(list: L, predicate: Guard<L, S>): S | undefined;
export function findLast<L extends List>(list: L, predicate: Callback<L>): L[number] | undefined;
export function findLast(list: List, predicate: Callback<List>): unknown {
  for (let i = list.length - 1; i >= 0; i--) {
    const value = list[i];
    if (predicate(value, i, list)) return value;
  }
  return undefined;
}

/** Whether any element passes. */
export function some<L extends List>(list: L, predicate: Callback<L>): boolean {
  return findIndex(list, predicate) !== -1;
}

/** Whether no element fails. */
export function every<T, S extends T>(list: T[], predicate: Guard<T[], S>): list is S[];
export function every<T, S extends T>(list: readonly T[], predicate: Guard<readonly T[], S>): list is readonly S[];
export function every<L extends List>(list: L, predicate: Callback<L>): boolean;
export function every<L extends List>(list: L, predicate: Callback<L>): boolean {
  for (let i = 0, length = list.length; i < length; i++) if (!predicate(list[i], i, list)) return false;
  return true;
}
