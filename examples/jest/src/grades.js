import nofn from 'babel-preset-inline/runtime';
import { clampTo, TOP_SCORE } from './limits';

/* @inline */
function letterFor(score) {
  if (score >= 90) return 'A';
  if (score >= 50) return 'B';
  return 'C';
}

/* @inline */
const withBonus = (score) => score + 5;

export function grade(scores) {
  return nofn.map(scores, (score) => {
    const final = clampTo(withBonus(score), 0, TOP_SCORE);
    return `${final} ${letterFor(final)}`;
  });
}
