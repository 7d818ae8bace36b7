/// <reference types="babel-preset-inline/global" />
import { typeOf } from './exactly.js';
import { isString, mixed, orders } from './nofn-samples.js';

typeOf(nofn.map(orders, (order) => order.total)).is<number[]>();
typeOf(nofn.chain(mixed).filter(isString).toArray()).is<string[]>();
typeOf(nofn.async.map(orders, async (order) => order.tags)).is<Promise<string[][]>>();

// @ts-expect-error There is no such operation.
nofn.mapp(orders, String);
