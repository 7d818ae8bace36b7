import nofn from 'babel-preset-inline/runtime';
import { dotProduct, lengthOf, type Vector } from './vector';

const axis: Vector = { x: 6, y: 8 };
const handles: Vector[] = [
  { x: 5, y: 0 },
  { x: 0, y: 5 },
];

console.log(`projected ${nofn.map(handles, (handle) => dotProduct(handle, axis) / lengthOf(axis))}`);
