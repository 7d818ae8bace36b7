import { Chain } from './chain';
import { findKey } from './objects';
import type { KeyOf, ValueOf } from './types';

/** A chain of the elements of an array-like. */
export function chain<T>(list: ArrayLike<T>): Chain<T> {
  return new Chain<T>(() => (visit, reserve) => {
    const length = list.length;
    reserve?.(length);
    for (let i = 0; i < length; i++) if (visit(list[i])) break;
  });
}

/** A chain of the values of an iterable, which is closed if the chain stops early. */
export function from<T>(iterable: Iterable<T>): Chain<T> {
  return new Chain<T>(() => (visit) => {
    for (const value of iterable) if (visit(value)) break;
  });
}

/** A chain of the numbers from `start` up to but not including `end`. A negative `step` counts down. */
export function range(start: number, end: number, step?: number): Chain<number> {
  const hasStep = arguments.length > 2;
  return new Chain<number>(() => {
    const first = +start;
    const limit = +end;
    const stride = step === undefined ? 1 : +step;
    if (!stride) throw new RangeError('nofn.range: the step must be a number other than 0');
    return (visit) => {
      for (let i = 1, value = first; stride > 0 ? value < limit : value > limit; i++) {
        if (visit(value)) break;
        // Adding up a step such as 0.1 would add up its rounding error too.
        value = hasStep ? first + i * stride : value + 1;
      }
    };
  });
}

/** A chain of `[key, value]` for each own enumerable string key. */
export function entries<O extends object>(object: O): Chain<[KeyOf<O>, ValueOf<O>]> {
  return new Chain<[KeyOf<O>, ValueOf<O>]>(() => (visit) => {
    findKey(object, (value, key) => visit([key, value]));
  });
}
