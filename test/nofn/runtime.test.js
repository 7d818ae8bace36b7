// What the operations mean. agreement.test.js carries all of it over to compiled code.
const fc = require('fast-check');
const _ = require('lodash');
const nofn = require('babel-plugin-nofn/runtime');

const numbers = fc.array(fc.integer({ min: -3, max: 6 }), { maxLength: 8 });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });
const hostile = () => JSON.parse('{ "__proto__": { "x": 1 }, "constructor": 2 }');

/** What `run` returns or throws, and the arguments of each call of the callback that it is given. */
function observe(callback, run) {
  const calls = [];
  try {
    return { calls, result: run((...given) => (calls.push(given), callback(...given))) };
  } catch (error) {
    return { calls, threw: error.name };
  }
}

describe('on a dense array, as the Array method', () => {
  const answer = (value, index) => (value > 2 ? [value, [index]] : value % 2);
  const METHODS = 'forEach map flatMap filter some every find findIndex findLast findLastIndex'.split(' ');

  test.each(METHODS)('%s', (name) => {
    check(numbers, (list) => {
      expect(observe(answer, (f) => nofn[name](list, f))).toEqual(observe(answer, (f) => list[name](f)));
    });
  });

  test.each(['reduce', 'reduceRight'])('%s', (name) => {
    const pair = (accumulator, value) => [accumulator, value];
    check(numbers, fc.constantFrom([], [undefined], [0]), (list, initial) => {
      expect(observe(pair, (f) => nofn[name](list, f, ...initial))).toEqual(
        observe(pair, (f) => list[name](f, ...initial)),
      );
    });
  });

  test('slice', () => {
    const bounds = [undefined, null, NaN, -Infinity, -9, -2, -1.5, -0.5, 0, 1, 2.5, '3', 9, Infinity];
    const list = [1, 2, 3, 4, 5];
    for (const start of bounds) {
      for (const end of bounds) expect(nofn.slice(list, start, end)).toEqual(list.slice(start, end));
    }
  });
});

describe('as lodash', () => {
  const remainder = (value) => value % 3;

  test.each('reject takeWhile dropWhile minBy maxBy partition groupBy countBy'.split(' '))('%s', (name) => {
    check(numbers, (list) => {
      expect(nofn[name](list, remainder)).toEqual(_[name](list, remainder));
    });
  });

  test.each(['forOwn', 'mapValues', 'findKey'])('%s', (name) => {
    const object = Object.assign(Object.create({ inherited: 1 }), { b: 3, a: 4, 2: 6, c: 5, [Symbol('s')]: 1 });
    const expected = observe(remainder, (f) => _[name](object, f));
    if (name === 'forOwn') expected.result = undefined;
    expect(observe(remainder, (f) => nofn[name](object, f))).toEqual(expected);
  });
});

describe('direct calls', () => {
  const self = (value) => value;

  test('forEachRight goes from the last element to the first', () => {
    const list = ['a', 'b'];
    expect(observe(self, (f) => nofn.forEachRight(list, f)).calls).toEqual([
      ['b', 1, list],
      ['a', 0, list],
    ]);
  });

  test('length is read once, and holes are visited', () => {
    const growing = [1, 2];
    expect(nofn.map(growing, (value) => growing.push(value))).toEqual([3, 4]);
    expect(nofn.map({ 1: 'b', length: 2 }, String)).toStrictEqual(['undefined', 'b']);
  });

  test.each([{}, { length: -1 }, { length: NaN }])('%p has no elements', (list) => {
    expect(nofn.map(list, self)).toStrictEqual([]);
    expect(nofn.slice(list)).toStrictEqual([]);
    expect(() => nofn.reduceRight(list, self)).toThrow('nothing to reduce');
  });

  test('a callback that is no function throws when its turn comes', () => {
    expect(nofn.map([], 3)).toEqual([]);
    expect(() => nofn.map([1], 3)).toThrow(TypeError);
    expect(() => nofn.sum([1], undefined)).toThrow(TypeError);
  });

  test('count and sum take an optional callback', () => {
    expect([nofn.count([0, 1, 2]), nofn.count([0, 1, 2], self)]).toEqual([3, 2]);
    expect([nofn.sum([]), nofn.sum([1, 2]), nofn.sum(['a', 'bcd'], (text) => text.length)]).toEqual([0, 3, 4]);
  });

  test('compact drops only null and undefined', () => {
    expect(nofn.compact([0, null, '', undefined, false, NaN])).toEqual([0, '', false, NaN]);
  });

  test('flatMap flattens arrays only', () => {
    const others = ['ab', new Set([1]), new Uint8Array(1)];
    expect(nofn.flatMap(others, self)).toEqual(others);
  });

  test('times rounds its count towards zero', () => {
    expect([2.9, 0, -1, NaN].map((count) => nofn.times(count, (...given) => given))).toEqual([[[0], [1]], [], [], []]);
  });

  test('minBy and maxBy pass over keys that have no order', () => {
    const unordered = [NaN, null, undefined, new Date(NaN)];
    expect(nofn.minBy([...unordered, 2, ...unordered, 1, Infinity], self)).toBe(1);
    expect(nofn.maxBy([...unordered, -2, ...unordered, -Infinity], self)).toBe(-2);
    expect(nofn.minBy(unordered, self)).toBeUndefined();
    expect(nofn.minBy([Infinity], self)).toBe(Infinity);
    expect(nofn.maxBy(['b', 'c', 'a'], self)).toBe('c');
  });

  test('__proto__ and constructor are ordinary keys', () => {
    const keys = ['__proto__', 'constructor', '__proto__'];
    expect(JSON.stringify(nofn.countBy(keys, self))).toBe('{"__proto__":2,"constructor":1}');
    expect(JSON.stringify(nofn.groupBy(keys, self))).toBe(
      '{"__proto__":["__proto__","__proto__"],"constructor":["constructor"]}',
    );
    expect(Object.getPrototypeOf(nofn.groupBy(keys, self))).toBeNull();
    for (const copy of [nofn.mapValues(hostile(), self), nofn.assign({}, hostile())]) {
      expect(Object.entries(copy)).toEqual(Object.entries(hostile()));
      expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
    }
  });

  test('objects give their own keys only, less those deleted on the way', () => {
    const inheriting = Object.assign(Object.create({ b: 0, z: 0 }), { a: 1, b: 2, c: 3 });
    const bare = Object.assign(Object.create(null), { a: 1, b: 2, c: 3 });
    for (const object of [inheriting, bare]) {
      expect(nofn.mapValues(object, (value) => delete object.b && value)).toEqual({ a: 1, c: 3 });
    }
    expect(() => nofn.forOwn(null, self)).toThrow(TypeError);
  });

  test('assign copies string keys, skips missing sources, and throws where it cannot write', () => {
    const target = { a: 0 };
    expect(nofn.assign(target, { a: 1, [Symbol('s')]: 1 }, null, undefined, { b: 2 })).toBe(target);
    expect(Reflect.ownKeys(target).map((key) => [key, target[key]])).toEqual([
      ['a', 1],
      ['b', 2],
    ]);
    expect(() => nofn.assign(Object.freeze({}), { a: 1 })).toThrow(TypeError);
  });
});

describe('chains', () => {
  const answer = (value, index) => (value + index) % 3;

  test.each('map filter reject flatMap compact takeWhile dropWhile'.split(' '))('%s as the direct call', (name) => {
    const callback = name === 'flatMap' ? (value, index) => (value > 1 ? [value, [index]] : value) : answer;
    check(numbers, (elements) => {
      const list = [...elements, null];
      expect(nofn.chain(list)[name](callback).toArray()).toEqual(nofn[name](list, callback));
    });
  });

  const ENDS = 'forEach reduce some every find findIndex count sum minBy maxBy partition groupBy countBy';
  test.each(ENDS.split(' '))('%s as the direct call, but without the list', (name) => {
    check(numbers, (list) => {
      const expected = observe(answer, (f) => nofn[name](list, f));
      for (const call of expected.calls) call.pop();
      expect(observe(answer, (f) => nofn.chain(list)[name](f))).toEqual(expected);
    });
  });

  test('one element goes through all stages before the next, and each stage counts what reached it', () => {
    const seen = [];
    nofn
      .chain(['a', 'b', 'c'])
      .filter((value, index) => seen.push(`filter ${value}${index}`) && value !== 'b')
      .forEach((value, index) => seen.push(`end ${value}${index}`));
    expect(seen).toEqual(['filter a0', 'end a0', 'filter b1', 'filter c2', 'end c1']);
  });

  test.each([
    [2, ['pull', 'pull', 'close']],
    [0, []],
  ])('take(%i) pulls no more than it needs', (count, expected) => {
    const events = [];
    function* endless() {
      try {
        for (;;) yield events.push('pull');
      } finally {
        events.push('close');
      }
    }
    expect(nofn.from(endless()).take(count).count()).toBe(count);
    expect(events).toEqual(expected);
  });

  test.each([
    [1.9, [1], [2, 3]],
    [-1, [], [1, 2, 3]],
    [NaN, [], [1, 2, 3]],
    [Infinity, [1, 2, 3], []],
  ])('take and drop split at %p', (count, taken, rest) => {
    const all = nofn.chain([1, 2, 3]);
    expect([all.take(count).toArray(), all.drop(count).toArray()]).toEqual([taken, rest]);
  });

  test('range', () => {
    expect(nofn.range(1, 4).toArray()).toEqual([1, 2, 3]);
    expect(nofn.range(4, 1).toArray()).toEqual([]);
    expect(nofn.range(4, 0, -2).toArray()).toEqual([4, 2]);
    expect(nofn.range(0, 2, undefined).toArray()).toEqual([0, 1]);
    expect(nofn.range(0, 1, 0.1).count()).toBe(10);
    expect(nofn.range(0, Infinity).find((n) => n * n > 50)).toBe(8);
    expect(() => nofn.range(0, 1, 0).count()).toThrow(RangeError);
  });

  test('entries', () => {
    expect(nofn.entries(hostile()).toArray()).toEqual(Object.entries(hostile()));
  });

  test('a stored chain runs afresh at each end', () => {
    const list = [0, 1, 2];
    const stored = nofn
      .chain(list)
      .dropWhile((value) => value === 0)
      .take(3);
    expect(stored.sum()).toBe(3);
    list.push(3, 4);
    expect(stored.toArray()).toEqual([1, 2, 3]);
  });
});

test('the runtime has the operations that the plugin compiles, and they work detached', () => {
  const { namesOf } = require('../../packages/babel-plugin-nofn/src/loops');
  const { default: byDefault, nofn: byName, async, ...functions } = nofn;
  expect(byName).toBe(byDefault);
  expect(Object.keys(functions).sort()).toEqual([...namesOf('direct'), ...namesOf('source')].sort());
  expect(Object.keys(async).sort()).toEqual(namesOf('async').sort());
  const { reject } = byDefault;
  expect(reject([0, 1], Boolean)).toEqual([0]);
});
