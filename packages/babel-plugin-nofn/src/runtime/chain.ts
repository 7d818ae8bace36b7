import { addToCount, addToGroup, allocate, type Beats, isHigher, isLower, nothingToReduce } from './results';
import { some } from './search';
import type { Flattened, GroupKey, Groups, Rank } from './types';

type Callback<T, R = unknown> = (value: T, index: number) => R;
type Guard<T, S extends T> = (value: T, index: number) => value is S;
type Reducer<T, A> = (accumulator: A, value: T, index: number) => A;

/** Takes one element, and returns something truthy to stop the chain. */
type Visit<T> = (value: T) => unknown;
/** Calls `visit` for each element. Tells `reserve` how many elements will come, where that is known. */
type Walk<T> = (visit: Visit<T>, reserve?: (length: number) => void) => void;
/**
 * Converts the numeric arguments of the steps, in order. Returns undefined if a `take` wants no element.
 * Only the chain's end calls this, because compiled code evaluates the arguments of all steps before it converts any.
 */
type Prepare<T> = () => Walk<T> | undefined;

function indexed<T, R>(callback: Callback<T, R>): (value: T) => R {
  let index = 0;
  return (value) => callback(value, index++);
}

/** A lazy sequence. Nothing runs until an end such as `toArray` is called, and each such call runs the chain again. */
export class Chain<T> {
  constructor(private readonly prepare: Prepare<T>) {}

  private through<U>(stage: (next: Visit<U>) => Visit<T>, keepsLength = false): Chain<U> {
    return new Chain<U>(() => {
      const walk = this.prepare();
      return walk && ((visit, reserve) => walk(stage(visit), keepsLength ? reserve : undefined));
    });
  }

  /** Replaces each element with what `callback` returns. */
  map<R>(callback: Callback<T, R>): Chain<R> {
    return this.through((next) => indexed((value, index) => next(callback(value, index))), true);
  }

  /** Like `map`, but a result that is an array gives its elements. */
  flatMap<R>(callback: Callback<T, R>): Chain<Flattened<R>> {
    return this.map(callback).through<Flattened<R>>(
      (next) => (items) => (Array.isArray(items) ? some(items, (item) => next(item)) : next(items as Flattened<R>)),
    );
  }

  /** Keeps the elements that pass. */
  filter<S extends T>(predicate: Guard<T, S>): Chain<S>;
  filter(predicate: Callback<T>): Chain<T>;
  filter(predicate: Callback<T>): Chain<T> {
    return this.through((next) => indexed((value, index) => predicate(value, index) && next(value)));
  }

  /** Keeps the elements that fail. */
  reject<S extends T>(predicate: Guard<T, S>): Chain<Exclude<T, S>>;
  reject(predicate: Callback<T>): Chain<T>;
  reject(predicate: Callback<T>): Chain<T> {
    return this.filter((value, index) => !predicate(value, index));
  }

  /** Drops `null` and `undefined`. */
  compact(): Chain<NonNullable<T>> {
    return this.filter((value) => value != null);
  }

  /** Stops after `count` elements, and pulls no more. */
  take(count: number): Chain<T> {
    return new Chain<T>(() => {
      const walk = this.prepare();
      const limit = Math.trunc(count);
      if (!walk || !(limit > 0)) return undefined;
      return (visit) => walk(indexed((value, index) => visit(value) || index + 1 === limit));
    });
  }

  /** Skips the first `count` elements. */
  drop(count: number): Chain<T> {
    return new Chain<T>(() => {
      const walk = this.prepare();
      const limit = Math.trunc(count);
      return walk && ((visit) => walk(indexed((value, index) => !(index < limit) && visit(value))));
    });
  }

  /** Stops at the first element that fails. */
  takeWhile<S extends T>(predicate: Guard<T, S>): Chain<S>;
  takeWhile(predicate: Callback<T>): Chain<T>;
  takeWhile(predicate: Callback<T>): Chain<T> {
    return this.through((next) => indexed((value, index) => !predicate(value, index) || next(value)));
  }

  /** Starts at the first element that fails. */
  dropWhile(predicate: Callback<T>): Chain<T> {
    return this.through((next) => {
      let started = false;
      return indexed((value, index) => (started ||= !predicate(value, index)) && next(value));
    });
  }

  /** The elements, in a new array. */
  toArray(): T[] {
    let result: T[] = [];
    this.prepare()?.(
      indexed((value, index) => void (result[index] = value)),
      (length) => (result = allocate(length)),
    );
    return result;
  }

  /** Calls `callback` for each element. */
  forEach(callback: Callback<T>): void {
    this.prepare()?.(indexed((value, index) => void callback(value, index)));
  }

  /** Folds the elements. Without `initial`, the first element is the start. */
  reduce(reducer: Reducer<T, T>): T;
  reduce(reducer: Reducer<T, T>, initial: T): T;
  reduce<A>(reducer: Reducer<T, A>, initial: A): A;
  reduce(reducer: Reducer<T, T>, initial?: T): T {
    let started = arguments.length > 1;
    let accumulator = initial as T;
    this.forEach((value, index) => {
      accumulator = started ? reducer(accumulator, value, index) : value;
      started = true;
    });
    if (!started) throw nothingToReduce();
    return accumulator;
  }

  private first(predicate: Callback<T>): { value: T; index: number } | undefined {
    let found: { value: T; index: number } | undefined;
    this.prepare()?.(indexed((value, index) => predicate(value, index) && (found = { value, index })));
    return found;
  }

  /** Whether any element passes. */
  some(predicate: Callback<T>): boolean {
    return this.first(predicate) !== undefined;
  }

  /** Whether no element fails. */
  every(predicate: Callback<T>): boolean {
    return !this.some((value, index) => !predicate(value, index));
  }

  /** The first element that passes. */
  find<S extends T>(predicate: Guard<T, S>): S | undefined;
  find(predicate: Callback<T>): T | undefined;
  find(predicate: Callback<T>): T | undefined {
    return this.first(predicate)?.value;
  }

  /** The index of the first element that passes, among those that get this far, or -1. */
  findIndex(predicate: Callback<T>): number {
    return this.first(predicate)?.index ?? -1;
  }

  /** How many elements there are, or how many pass. */
  count(): number;
  count(predicate: Callback<T>): number;
  count(predicate?: Callback<T>): number {
    return (arguments.length > 0 ? this.filter(predicate!) : this).reduce<number>((total) => total + 1, 0);
  }

  /** The total of the elements, or of what `callback` returns for them. */
  sum(this: Chain<number>): number;
  sum(callback: Callback<T, number>): number;
  sum(callback?: Callback<T, number>): number {
    const numbers = arguments.length > 0 ? this.map(callback!) : (this as unknown as Chain<number>);
    return numbers.reduce((total, value) => total + value, 0);
  }

  private bestBy(callback: Callback<T, Rank>, beats: Beats): T | undefined {
    let bestKey: Rank;
    return this.reduce<T | undefined>((best, value, index) => {
      const key = callback(value, index);
      if (!beats(key, bestKey)) return best;
      bestKey = key;
      return value;
    }, undefined);
  }

  /** The first element with the lowest key. */
  minBy(callback: Callback<T, Rank>): T | undefined {
    return this.bestBy(callback, isLower);
  }

  /** The first element with the highest key. */
  maxBy(callback: Callback<T, Rank>): T | undefined {
    return this.bestBy(callback, isHigher);
  }

  /** The elements that pass, and those that fail. */
  partition<S extends T>(predicate: Guard<T, S>): [S[], Exclude<T, S>[]];
  partition(predicate: Callback<T>): [T[], T[]];
  partition(predicate: Callback<T>): [T[], T[]] {
    const sides: [T[], T[]] = [[], []];
    this.forEach((value, index) => sides[predicate(value, index) ? 0 : 1].push(value));
    return sides;
  }

  /** The elements under their keys, in an object with no prototype. */
  groupBy<K extends GroupKey>(callback: Callback<T, K>): Groups<K, T[]> {
    const groups = Object.create(null);
    this.forEach((value, index) => addToGroup(groups, callback(value, index), value));
    return groups;
  }

  /** How many elements have each key, in an object with no prototype. */
  countBy<K extends GroupKey>(callback: Callback<T, K>): Groups<K, number> {
    const counts = Object.create(null);
    this.forEach((value, index) => addToCount(counts, callback(value, index)));
    return counts;
  }
}
