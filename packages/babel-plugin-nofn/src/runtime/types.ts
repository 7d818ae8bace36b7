export type List = ArrayLike<unknown>;

export type Callback<L extends List, R = unknown> = (value: L[number], index: number, list: L) => R;
export type Guard<L extends List, S extends L[number]> = (value: L[number], index: number, list: L) => value is S;
export type Reducer<L extends List, A, R = A> = (accumulator: A, value: L[number], index: number, list: L) => R;

/** The keys as `Object.keys` gives them: numbers are strings, and symbols are left out. */
export type KeyOf<O> = O extends readonly unknown[] ? string : `${Extract<keyof O, string | number>}`;
export type ValueOf<O> = O extends readonly unknown[] ? O[number] : O[Exclude<keyof O, symbol>];
export type PropertyCallback<O, R = unknown> = (value: ValueOf<O>, key: KeyOf<O>, object: O) => R;

/** What `minBy` and `maxBy` rank by. Elements whose key is missing are skipped. */
export type Rank = number | string | bigint | Date | null | undefined;

export type GroupKey = PropertyKey | boolean | null | undefined;
/** Any group may be absent, as with `Object.groupBy`. */
export type Groups<K extends GroupKey, V> = Partial<Record<K extends PropertyKey ? K : `${Exclude<K, symbol>}`, V>>;

export type Flattened<R> = R extends readonly (infer Item)[] ? Item : R;
