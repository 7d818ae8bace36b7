// Unmarked classes under `@flatten`, which other code patches at any moment. The oracle is the source as written.
const vm = require('node:vm');
const dialectOf = require('../generator/unmarked');
const { alone, checkAmong } = require('./plain');

/** Evaluated from its text in the program's realm. With `isPlain`, no read and no conversion has an effect. */
function furnish({ isPlain, seed, marked }) {
  const { log } = globalThis;
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick = (items) => items[below(items.length)];
  const onRead = (...values) => isPlain || (log(...values), below(4) === 0 && patchNow());
  const prototypes = [];

  // Exception 9 of the promise leaves out a patch of a marked member, and a setter beside a marked constructor.
  const unmarked = (...keys) => pick(keys.filter((key) => !marked.includes(key))) ?? 'spare';
  const define = (prototype, key, descriptor) =>
    Object.defineProperty(prototype, key, { configurable: true, ...descriptor });
  const spyOn = (original) =>
    function (...values) {
      log('spy', this);
      if (below(3) === 0) patchNow();
      return original.apply(this, values);
    };
  const PATCHES = [
    ([vector]) => {
      // The getters call `dot` and `times`, and under `plainData` they must stay without effects.
      const key = isPlain ? unmarked('plus', 'grow', 'orNull') : unmarked('plus', 'times', 'dot', 'grow');
      define(vector, key, { value: spyOn(vector[key]), writable: true });
    },
    ([vector]) => define(vector, unmarked('dot'), { value: () => 5, writable: true }),
    ([, line]) => define(line, 'at', { value: spyOn(line.at), writable: true }),
    ([vector]) => {
      const key = unmarked('plus', 'times');
      const original = vector[key];
      define(vector, key, {
        get() {
          return (onRead('lookup', this), original);
        },
      });
    },
    ([vector]) =>
      define(vector, unmarked('size'), {
        get() {
          return (onRead('size', this), 11);
        },
      }),
    ([vector]) => delete vector[unmarked('size', 'half', 'plus')],
    ([vector, line]) => {
      if (marked.includes('constructor')) return;
      const [prototype, key] = pick([
        [vector, 'x'],
        [vector, 'y'],
        [line, 'to'],
      ]);
      define(prototype, key, {
        set(value) {
          // The getter `half` makes an instance.
          if (!isPlain) log('set', key, value);
          define(this, key, { value: typeof value === 'number' ? value + 1 : value, writable: true });
        },
      });
    },
    ([vector]) => {
      const set = (_, key, value, self) => !!define(self, key, { value: -value, writable: true });
      if (!marked.includes('constructor'))
        Object.setPrototypeOf(vector, new Proxy({}, { set, get: (target, key) => target[key] }));
    },
  ];
  const patchNow = () => void pick(PATCHES)(prototypes);
  const eagerness = pick([0, 2, 4, 12]);
  globalThis.patch = (id) => (log('patch', id), eagerness && below(eagerness) === 0 && patchNow(), id % 3);

  globalThis.supply = (vector, line) => {
    prototypes.push(Object.getPrototypeOf(vector), Object.getPrototypeOf(line));
    const copy = (x, more) => Object.assign(Object.create(prototypes[0]), { x, y: 1 }, more);
    const stranger = (key) => () => copy(2, marked.includes(key) ? {} : { [key]: spyOn(vector[key]) });
    const reactive = () => define(copy(0), 'x', { get: () => (onRead('x'), 3), set: (value) => log('x', value) });
    const item = () => pick([() => vector, () => copy(3), () => copy(5), stranger('plus'), reactive])();
    const items = [copy(1), item(), item()];
    function* generate() {
      for (const each of items) yield (patch(0), each);
    }
    const { patch } = globalThis;
    const withHole = Object.assign([], { 0: items[0], 2: items[2] });
    const spies = Object.fromEntries(['reduce', 'forEach'].map((key) => [key, { value: spyOn(Array.prototype[key]) }]));
    if (below(8) === 0) patchNow();
    return {
      line,
      vector: item(),
      list: pick([
        items,
        items,
        items,
        withHole,
        Object.setPrototypeOf([...items], Object.create(Array.prototype, spies)),
      ]),
      items: pick([items, items, items, new Set(items), { [Symbol.iterator]: generate }]),
      number: below(3) === 0 ? { valueOf: () => (onRead('valueOf'), 2) } : 2,
      set sink(value) {
        log('sink', value);
        patch(1);
      },
    };
  };
}

function modeOf(assume) {
  return {
    setups: alone.setups.map((setup) => ({ ...setup, assume })),
    dialect: () => dialectOf(!!assume),
    check(program, ours) {
      const marked = [...program.source.matchAll(/@inline \*\/\s*(?:get |y = 3; )?(\w+)/g)].map(([, key]) => key);
      // It stays the same while the program shrinks.
      const world = { isPlain: !!assume, seed: program.worldSeed, marked };
      const furniture = new vm.Script(`(${furnish.toString()})(${JSON.stringify(world)})`);
      const result = checkAmong((realm) => furniture.runInContext(realm))(program, ours);
      return { ...result, counts: { regions: { written: 1, left: result.code.includes('hasMissed') ? 0 : 1 } } };
    },
  };
}

module.exports = { unmarked: modeOf(undefined), unmarkedAssuming: modeOf(['plainData']) };
