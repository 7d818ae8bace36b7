import { type Chain, chain, entries, from, range } from 'babel-preset-inline/runtime';
import { typeOf } from './exactly.js';
import { isString, mixed, numbers, type Order, orders, prices } from './nofn-samples.js';

typeOf(chain(orders)).is<Chain<Order>>();
typeOf(from(new Map<string, Order>())).is<Chain<[string, Order]>>();
typeOf(range(0, 9, 3)).is<Chain<number>>();
typeOf(entries(prices)).is<Chain<['tea' | '2', number]>>();

const open = chain(orders).filter((order) => order.status === 'open');
const totals = open.map((order) => order.total);
typeOf(totals.drop(1).take(10).sum()).is<number>();
typeOf(open.flatMap((order) => order.tags).toArray()).is<string[]>();
typeOf(open.dropWhile((order, index) => order.total > index)).is<Chain<Order>>();

typeOf(chain(mixed).compact()).is<Chain<string | number>>();
typeOf(chain(mixed).filter(isString)).is<Chain<string>>();
typeOf(chain(mixed).reject(isString)).is<Chain<number | null>>();
typeOf(chain(mixed).takeWhile((value) => value !== null)).is<Chain<string | number>>();
typeOf(chain(mixed).find(isString)).is<string | undefined>();
typeOf(chain(mixed).partition(isString)).is<[string[], (number | null)[]]>();

typeOf(totals.reduce((a, b) => a + b)).is<number>();
typeOf(open.reduce((text, order) => text + order.status, '')).is<string>();
typeOf(open.sum((order) => order.total)).is<number>();
typeOf(open.maxBy((order) => order.total)).is<Order | undefined>();
typeOf(open.groupBy((order) => order.status)).is<Partial<Record<'open' | 'paid', Order[]>>>();
typeOf(from([1, 2] as const).sum()).is<number>();

export const widened: Chain<number | string> = totals;

// @ts-expect-error Orders are not numbers.
open.sum();
// @ts-expect-error Nor is null.
chain(mixed).reject(isString).sum();
// @ts-expect-error A chain has no list to give its callbacks.
chain(numbers).map((_value: number, _index: number, list: number[]) => list);
// @ts-expect-error A chain runs from the front.
chain(numbers).findLast(Boolean);
