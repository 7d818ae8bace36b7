import nofn from 'babel-preset-inline/runtime';
import { lengthOf } from './vector';

const moves = [
  { x: 3, y: 4 },
  { x: 5, y: 12 },
];

console.log(`travelled ${nofn.sum(moves, (move) => lengthOf(move))}`);
