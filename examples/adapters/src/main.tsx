import nofn from 'babel-preset-inline/runtime';
import { UNIT } from '#units';
import { scale } from './lib/index.ts';
import { tag } from './tag.ts';

const total = (sizes: number[]) => nofn.sum(sizes, (size) => scale(size));

console.log(<b>{total([1, 1]) + UNIT}</b>);
console.log(/scale|nofn|\.sum/.test(String(total)) ? 'called' : 'inlined');
console.log(new Error().stack!.match(/main\.\w+:\d+/)![0]);
