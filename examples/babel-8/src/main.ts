import nofn from 'babel-preset-inline/runtime';
import { divmod, SECONDS_PER_MINUTE } from './clock.js';

interface Lap {
  seconds: number;
  valid: boolean;
}

/* @inline */
const twoDigits = <T>(value: T): string => String(value).padStart(2, '0');

const laps: Lap[] = [
  { seconds: 61, valid: true },
  { seconds: 12, valid: false },
  { seconds: 64, valid: true },
];
const total = nofn
  .chain(laps)
  .filter((lap) => lap.valid)
  .sum((lap) => lap.seconds);
const [minutes, seconds] = divmod(total, SECONDS_PER_MINUTE);

console.log(`${minutes}:${twoDigits(seconds)}`);
