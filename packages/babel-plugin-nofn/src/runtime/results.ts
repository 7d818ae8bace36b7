// How results are built and compared, for direct calls and chains alike.
import type { GroupKey, Rank } from './types';

/** `new Array(undefined)` would hold one element, and `new Array(-1)` would throw. */
export function allocate<T>(length: number): T[] {
  // oxlint-disable-next-line unicorn/no-new-array
  return new Array<T>(length > 0 ? length : 0);
}

export function setOwn(target: object, key: string, value: unknown): void {
  // A failed assignment must throw, also where a bundler has put this module into sloppy code.
  'use strict';
  // Assigning `__proto__` would replace the prototype.
  if (key === '__proto__') {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (target as Record<string, unknown>)[key] = value;
  }
}

export function addToGroup<T>(groups: Record<PropertyKey, T[]>, key: GroupKey, value: T): void {
  const group = groups[key as PropertyKey];
  if (group === undefined) groups[key as PropertyKey] = [value];
  else group.push(value);
}

export function addToCount(counts: Record<PropertyKey, number>, key: GroupKey): void {
  counts[key as PropertyKey] = (counts[key as PropertyKey] || 0) + 1;
}

export type Beats = (key: Rank, best: Rank) => boolean;

/** False for `NaN`, `undefined` and invalid dates, which no later key could beat. */
// oxlint-disable-next-line oxc/const-comparisons
const isOrdered = (key: Rank) => key! >= key!;

export const isLower: Beats = (key, best) => (best === undefined ? isOrdered(key) : key! < best!) && key !== null;
export const isHigher: Beats = (key, best) => (best === undefined ? isOrdered(key) : key! > best!) && key !== null;

export function nothingToReduce(): TypeError {
  return new TypeError('nofn: nothing to reduce, and no initial value');
}
