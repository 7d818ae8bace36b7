// The run-time helpers for `yield*` over an unknown iterable. If that iterable yields again when it is closed, the
// outer generator stays suspended forever. Its `finally` blocks must then not run, and its other iterators stay open.
import type { Helper } from '../expand/helpers';

/** Wraps the iterable in a real `yield*`, unless it is an array. With `plainData` an array is used directly. */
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

/** Wraps an iterable so that a loop does not close its iterator once the generator is suspended forever. */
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
