import nofn from 'babel-preset-inline/runtime';
import { isLongWord } from './text.js';
import { triangle } from './uncompiled.mjs';

// webpack can only follow this `require` once the path stands in it.
/* @inline */
function lazily(path) {
  return () => require(path);
}

const loadEnglish = lazily('./greetings/en.js');
const words = 'to inline or not to inline that'.split(' ');
const counts = nofn
  .chain(words)
  .filter((word) => isLongWord(word))
  .countBy((word) => word);

console.log(loadEnglish().greeting, JSON.stringify(counts), triangle(4));
