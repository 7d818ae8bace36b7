import nofn, { map } from 'babel-preset-inline/runtime';
import { typeOf } from './exactly.js';
import { isString, mixed, numbers, type Order, orders, prices } from './nofn-samples.js';

// @ts-expect-error The assertion itself can fail.
typeOf(numbers).is<unknown[]>();

nofn.forEach(orders, (order, index, list) => {
  typeOf(order).is<Order>();
  typeOf(index).is<number>();
  typeOf(list).is<readonly Order[]>();
});
nofn.forEachRight(new Uint8Array(1), (byte) => typeOf(byte).is<number>());

typeOf(map(orders, (order) => order.total)).is<number[]>();
typeOf(nofn.map('text', (letter) => letter)).is<string[]>();
typeOf(nofn.times(3, (index) => `${index}`)).is<string[]>();
typeOf(nofn.flatMap(orders, (order) => order.tags)).is<string[]>();
typeOf(nofn.flatMap(numbers, (n) => (n ? [[n]] : n))).is<(number | number[])[]>();
typeOf(nofn.slice(orders, -2)).is<Order[]>();
typeOf(nofn.compact(mixed)).is<(string | number)[]>();
typeOf(nofn.dropWhile(orders, (order) => order.total)).is<Order[]>();

export function generic<T>(items: T[]): T[] {
  return nofn.filter(items, (item) => item);
}

// Type guards, declared and inferred.
typeOf(nofn.filter(mixed, isString)).is<string[]>();
typeOf(nofn.filter(mixed, (value) => typeof value === 'number')).is<number[]>();
typeOf(nofn.filter(orders, (order) => order.total)).is<Order[]>();
typeOf(nofn.reject(mixed, isString)).is<(number | null)[]>();
typeOf(nofn.takeWhile(mixed, isString)).is<string[]>();
typeOf(nofn.find(mixed, isString)).is<string | undefined>();
typeOf(nofn.findLast(mixed, isString)).is<string | undefined>();
typeOf(nofn.partition(mixed, isString)).is<[string[], (number | null)[]]>();
if (nofn.every(mixed, isString)) typeOf(mixed).is<string[]>();

typeOf(nofn.every(orders, (order) => order.total)).is<boolean>();
typeOf(nofn.some(orders, (order) => order.total)).is<boolean>();
typeOf(nofn.findIndex(mixed, isString) + nofn.findLastIndex(mixed, isString)).is<number>();
typeOf(nofn.reduce(numbers, (a, b) => a + b)).is<number>();
typeOf(nofn.reduce(orders, (sum, order) => sum + order.total, 0)).is<number>();
typeOf(nofn.reduceRight(numbers, (text, n) => text + n, '')).is<string>();
typeOf(nofn.sum(numbers) + nofn.count(orders)).is<number>();
typeOf(nofn.minBy(orders, (order) => order.total)).is<Order | undefined>();
typeOf(nofn.maxBy(orders, (order) => order.status)).is<Order | undefined>();
typeOf(nofn.groupBy(orders, (order) => order.status)).is<Partial<Record<'open' | 'paid', Order[]>>>();
typeOf(nofn.countBy(numbers, (n) => n > 0)).is<Partial<Record<'true' | 'false', number>>>();

nofn.forOwn(prices, (price, key) => {
  typeOf(price).is<number>();
  typeOf(key).is<'tea' | '2'>();
});
typeOf(nofn.mapValues(prices, (price) => price > 1)).is<{ tea: boolean; 2: boolean }>();
typeOf(nofn.findKey(prices, (price) => price > 1)).is<'tea' | '2' | undefined>();
declare const dictionary: Record<string, Order>;
typeOf(nofn.findKey(dictionary, (order) => order.total)).is<string | undefined>();
declare const extra: { c: string } | undefined;
const merged = nofn.assign({ a: 1 }, { b: true }, null, extra);
typeOf([merged.a, merged.b, merged.c] as const).is<readonly [number, boolean, string | undefined]>();

typeOf(nofn.async.forEach(numbers, async () => 1)).is<Promise<void>>();
typeOf(nofn.async.map(orders, async (order) => order.total)).is<Promise<number[]>>();
typeOf(nofn.async.filter(mixed, isString)).is<Promise<string[]>>();
typeOf(nofn.async.filter(numbers, async (n) => n > 0)).is<Promise<number[]>>();
typeOf(nofn.async.reduce(numbers, async (a, b) => a + b)).is<Promise<number>>();
typeOf(nofn.async.reduce(orders, async (sum, order) => sum + order.total, 0)).is<Promise<number>>();

// @ts-expect-error A set has no indexes.
nofn.map(new Set([1]), (n) => n);
// @ts-expect-error Orders are not numbers.
nofn.sum(orders);
// @ts-expect-error A callback is left out, not undefined.
nofn.sum(numbers, undefined);
// @ts-expect-error An array has no order.
nofn.minBy(orders, (order) => order.tags);
// @ts-expect-error An object is no key.
nofn.groupBy(orders, (order) => order);
// @ts-expect-error There is no such operation.
nofn.mapp(numbers, String);
