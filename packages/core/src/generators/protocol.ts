// What `yield*` does with an iterable that is not known. If that refuses to close, the generator stays suspended, and
// none of its own clean-up runs.
import type { Helper } from '../expand/helpers';

/** Runs a real `yield*`, but for an array. With plain data the array is walked as it is, which is faster. */
export function delegate(isPlain: boolean): Helper {
  return {
    name: 'delegate',
    source: `function (iterable, generator) {
      const iterate = iterable[Symbol.iterator];
      generator.result = undefined;
      if (iterate === Array.prototype[Symbol.iterator]) return ${isPlain ? 'iterable' : 'Reflect.apply(iterate, iterable, [])'};
      return function* () {
        generator.isSuspended = true;
        try {
          generator.result = yield* { [Symbol.iterator]: () => Reflect.apply(iterate, iterable, []) };
        } finally {
          generator.isSuspended = false;
        }
      }();
    }`,
  };
}

/** For a loop that has to leave its iterator open once the generator is suspended for good. */
export function suspendable(isPlain: boolean): Helper {
  return {
    name: 'suspendable',
    source: `function (iterable, generator) {
      const iterate = iterable[Symbol.iterator];
      if (iterate === Array.prototype[Symbol.iterator]) return ${isPlain ? 'iterable' : 'Reflect.apply(iterate, iterable, [])'};
      const iterator = Reflect.apply(iterate, iterable, []);
      const next = Reflect.get(iterator, 'next');
      return {
        [Symbol.iterator]() { return this; },
        next: () => Reflect.apply(next, iterator, []),
        get return() {
          const close = generator.isSuspended ? undefined : iterator.return;
          return typeof close === 'function' ? () => Reflect.apply(close, iterator, []) : close;
        },
      };
    }`,
  };
}
