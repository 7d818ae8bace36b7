// Direct calls on an object's own enumerable string keys.
import { setOwn } from './results';
import type { KeyOf, PropertyCallback, ValueOf } from './types';

/** The first key whose property passes. */
export function findKey<O extends object>(object: O, predicate: PropertyCallback<O>): KeyOf<O> | undefined {
  // On small objects for…in is faster than Object.keys, as long as no key needs an ownership test.
  let inherits = false;
  for (const _ in Object.getPrototypeOf(object)) inherits = true;
  for (const key in object as object) {
    if (inherits && !Object.prototype.hasOwnProperty.call(object, key)) continue;
    if (predicate(object[key as keyof O] as ValueOf<O>, key as KeyOf<O>, object)) return key as KeyOf<O>;
  }
  return undefined;
}

/** Calls `callback` for each property. */
export function forOwn<O extends object>(object: O, callback: PropertyCallback<O>): void {
  findKey(object, (value, key) => void callback(value, key, object));
}

type MappedValues<O, R> = O extends readonly unknown[]
  ? Record<string, R>
  : { -readonly [K in keyof O as Exclude<K, symbol>]: R };

/** A plain object with the same keys, and what `callback` returns as values. */
export function mapValues<O extends object, R>(object: O, callback: PropertyCallback<O, R>): MappedValues<O, R> {
  const result = {};
  forOwn(object, (value, key) => setOwn(result, key, callback(value, key, object)));
  return result as MappedValues<O, R>;
}

type Source = object | null | undefined;
/** The properties of a source that may be `null` or `undefined` are optional. */
type Given<S> = [S] extends [object] ? S : [S] extends [null | undefined] ? unknown : Partial<NonNullable<S>>;
type Assigned<T, S extends Source[]> = S extends [infer First, ...infer Rest extends Source[]]
  ? Assigned<T & Given<First>, Rest>
  : S extends []
    ? T
    : T & Partial<NonNullable<S[number]>>;

/** Copies the properties of each source onto `target`, and returns it. Skips `null` and `undefined`. */
export function assign<T extends object, S extends Source[]>(target: T, ...sources: S): Assigned<T, S> {
  for (const source of sources) {
    if (source != null) forOwn(source, (value, key) => setOwn(target, key, value));
  }
  return target as Assigned<T, S>;
}
