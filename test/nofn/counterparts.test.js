// One test for each row of "Where the counterparts differ" in docs/nofn.md, under the text of its first cell.
const { readFileSync } = require('node:fs');
const _ = require('lodash');
const nofn = require('babel-plugin-nofn/runtime');

const same = (value) => value;
const yes = () => true;

function argumentsOf(run) {
  let given;
  run((...all) => ((given = all), 1));
  return given;
}

// Object.groupBy and Iterator.from are compared where they exist: Node 20 has neither.
const ROWS = {
  '`null` or `undefined` as the list or object'() {
    for (const missing of [null, undefined]) {
      for (const name of ['map', 'filter', 'some', 'find', 'groupBy', 'mapValues', 'findKey']) {
        expect(() => nofn[name](missing, same)).toThrow(TypeError);
        expect(_[name](missing, same)).toEqual(_[name]([], same));
      }
      expect(() => nofn.chain(missing).toArray()).toThrow(TypeError);
      expect(_.chain(missing).map(same).value()).toEqual([]);
      expect(() => nofn.assign(missing, { a: 1 })).toThrow(TypeError);
      expect(_.assign(missing, { a: 1 })).toEqual({ a: 1 });
    }
  },
  'A plain object as the list'() {
    const object = { a: 1, b: 2 };
    for (const name of ['map', 'filter']) {
      expect(nofn[name](object, same)).toEqual([]);
      expect(_[name](object, same)).toEqual([1, 2]);
    }
    expect([nofn.reduce(object, _.add, 0), _.reduce(object, _.add, 0)]).toEqual([0, 3]);
    expect([nofn.count(object), _.size(object)]).toEqual([0, 2]);
  },
  'A `Set` or `Map`'() {
    for (const collection of [new Set([1]), new Map([[1, 1]])]) {
      expect([nofn.count(collection), nofn.from(collection).count(), _.size(collection)]).toEqual([0, 1, 1]);
      expect(nofn.entries(collection).toArray()).toEqual([]);
      expect(_.toPairs(collection)).toEqual([[1, 1]]);
      expect(nofn.groupBy(collection, yes)).toEqual({});
      if (Object.groupBy) expect(Object.groupBy(collection, yes)).toEqual({ true: [...collection] });
    }
  },
  'A typed array or string as the list'() {
    const bytes = Uint8Array.of(1, 2);
    for (const [name, argument] of Object.entries({ map: same, filter: same, slice: 0 })) {
      expect(nofn[name](bytes, argument)).toStrictEqual([1, 2]);
      expect(bytes[name](argument)).toBeInstanceOf(Uint8Array);
    }
    expect([nofn.slice('abc', 1), 'abc'.slice(1)]).toEqual([['b', 'c'], 'bc']);
  },
  "`'name'` or `{ id: 1 }` as the callback, or none"() {
    const list = [{ id: 1, name: 'a' }];
    for (const callback of [['name'], [{ id: 1 }], []]) expect(() => nofn.map(list, ...callback)).toThrow(TypeError);
    expect([_.map(list, 'name'), _.map(list, { id: 1 }), _.map(list)]).toEqual([['a'], [true], list]);
  },
  'Arguments in `sum`, `minBy`, `maxBy`, `partition`, `groupBy`, `countBy`'() {
    for (const name of ['sum', 'minBy', 'maxBy', 'partition', 'groupBy', 'countBy']) {
      expect(argumentsOf((f) => nofn[name]([7], f))).toEqual([7, 0, [7]]);
      expect(argumentsOf((f) => _[name === 'sum' ? 'sumBy' : name]([7], f))).toEqual([7]);
    }
    if (Object.groupBy) expect(argumentsOf((f) => Object.groupBy([7], f))).toEqual([7, 0]);
  },
  'The result of `forEach`, `forEachRight`, `forOwn`'() {
    const list = [1];
    for (const name of ['forEach', 'forEachRight', 'forOwn']) {
      expect(nofn[name](list, same)).toBeUndefined();
      expect(_[name](list, same)).toBe(list);
    }
  },
  'A third argument to `find`, `findIndex`, `findLast`, `findLastIndex`'() {
    const list = [0, 1, 2];
    for (const [name, found] of Object.entries({ find: 0, findIndex: 0, findLast: 2, findLastIndex: 2 })) {
      expect([nofn[name](list, yes, 1), _[name](list, yes, 1)]).toEqual([found, 1]);
    }
  },
  '`undefined` in `sum`'() {
    const list = [1, undefined];
    expect([nofn.sum(list), _.sum(list)]).toEqual([NaN, 1]);
    expect([nofn.sum(list, same), _.sumBy(list, same)]).toEqual([NaN, 1]);
  },
  'Strings or bigints in `sum`'() {
    expect([nofn.sum(['a', 'b']), _.sum(['a', 'b'])]).toEqual(['0ab', 'ab']);
    expect(() => nofn.sum([1n, 2n])).toThrow(TypeError);
    expect(_.sum([1n, 2n])).toBe(3n);
  },
  '`range(5)`'() {
    expect(nofn.range(5).toArray()).toEqual([]);
    expect(_.range(5)).toEqual([0, 1, 2, 3, 4]);
  },
  '`take()`, `drop()`'() {
    const list = [1, 2, 3];
    expect([nofn.chain(list).take().toArray(), _.take(list)]).toEqual([[], [1]]);
    expect([nofn.chain(list).drop().toArray(), _.drop(list)]).toEqual([list, [2, 3]]);
  },
  'A negative count in `take`, `drop`'() {
    const list = [1, 2, 3];
    expect([nofn.chain(list).take(-1).toArray(), _.take(list, -1), list.slice(0, -1)]).toEqual([[], [], [1, 2]]);
    expect([nofn.chain(list).drop(-1).toArray(), _.drop(list, -1), list.slice(-1)]).toEqual([list, list, [3]]);
  },
  '`arguments` as the result in `flatMap`'() {
    const pair = (function () {
      return arguments;
    })(1, 2);
    expect(nofn.flatMap([0], () => pair)).toEqual([pair]);
    expect(_.flatMap([0], () => pair)).toEqual([1, 2]);
  },
  'Symbol keys in `assign`'() {
    const key = Symbol('key');
    const copied = [nofn, _, Object].map((library) => key in library.assign({}, { [key]: 1 }));
    expect(copied).toEqual([false, false, true]);
  },
  'A sparse array as the object'() {
    const sparse = Object.assign([], { 1: 'b' });
    const keysSeen = (library) => [
      Object.keys(library.mapValues(sparse, same)),
      Object.keys(library.assign({}, sparse)),
    ];
    expect(keysSeen(nofn)).toEqual([['1'], ['1']]);
    expect(keysSeen(_)).toEqual([
      ['0', '1'],
      ['0', '1'],
    ]);
    expect([nofn.findKey(sparse, yes), _.findKey(sparse, yes)]).toEqual(['1', '0']);
    expect([nofn.entries(sparse).count(), _.toPairs(sparse).length]).toEqual([1, 2]);
    const visits = [nofn, _].map((library) => {
      let count = 0;
      library.forOwn(sparse, () => ++count);
      return count;
    });
    expect(visits).toEqual([1, 2]);
  },
  'An object with only `next` in `from`'() {
    const iterator = { next: () => ({ done: true }) };
    expect(() => nofn.from(iterator).toArray()).toThrow(TypeError);
    if (globalThis.Iterator) expect(globalThis.Iterator.from(iterator).toArray()).toEqual([]);
  },
};

test.each(Object.keys(ROWS))('%s', (row) => {
  expect.hasAssertions();
  ROWS[row]();
});

test('the table has these rows, and no other', () => {
  const sections = readFileSync(require.resolve('../../docs/nofn.md'), 'utf8').split(/^#+ /m);
  const section = sections.find((text) => text.startsWith('Where the counterparts differ\n'));
  const cells = [...section.matchAll(/^\| (.+?) +\|/gm)].map(([, cell]) => cell);
  expect(cells.slice(2)).toEqual(Object.keys(ROWS));
});
