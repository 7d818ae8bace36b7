// Generators, Array methods and `@flatten`, with no assumption or with both. The oracle is the source as written.
const vm = require('node:vm');
const dialectOf = require('../generator/flatten');
const { countIn } = require('../property');
const { PLAIN_SPY } = require('./objects');
const { alone, checkAmong } = require('./plain');

/** Evaluated from its text in the program's realm. */
function furnish() {
  const { log } = globalThis;
  globalThis.Sub = class Sub extends Array {};

  /** A proxy of an array, which reports each trap. */
  globalThis.watched = (list, id) => {
    const trap =
      (name) =>
      (target, key, ...rest) => (log(name, id, key), Reflect[name](target, key, ...rest));
    const names = ['get', 'has', 'getPrototypeOf', 'getOwnPropertyDescriptor'];
    const proxy = new Proxy(list, Object.fromEntries(names.map((name) => [name, trap(name)])));
    return globalThis.disguise(proxy, `watched${id}`);
  };

  /** An iterator that may refuse to close, or throw as it is stepped, read or closed. */
  globalThis.wayward = (id) => {
    let left = 2;
    const step = (done) => ({
      done,
      get value() {
        return id % 7 === 0 && !globalThis.isPlain ? globalThis.risk(id) : id;
      },
    });
    return {
      [Symbol.iterator]() {
        return this;
      },
      next: (...values) => (log('next', id, values.length), id % 5 === 0 && globalThis.risk(id), step(left-- <= 0)),
      return: () => (log('return', id), id % 3 === 0 && globalThis.risk(id), step(id % 2 === 0)),
    };
  };
}

const GENERATOR_CALLS = /(?<!function\* ?)\bgen\d+\(/g;

function furnisherOf(assume) {
  const furniture = new vm.Script(
    `(${furnish.toString()})(); ${assume ? `globalThis.isPlain = true; ${PLAIN_SPY}` : ''}`,
  );
  return (realm) => furniture.runInContext(realm);
}

function modeOf(assume) {
  const dialect = dialectOf(!!assume);
  const check = checkAmong(furnisherOf(assume));
  return {
    setups: alone.setups.map((setup) => ({ ...setup, assume })),
    dialect: () => dialect,
    check(program, ours) {
      const result = check(program, ours);
      const [written, left] = [program.source, result.code].map((code) => countIn(code, GENERATOR_CALLS));
      return { ...result, counts: { generators: { written, left } } };
    },
  };
}

module.exports = {
  GENERATOR_CALLS,
  furnisherOf,
  flatten: modeOf(undefined),
  flattenAssuming: modeOf(['plainData', 'finalMethods']),
};
