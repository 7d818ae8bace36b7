// Classes and small objects, with no assumption or with both. The oracle is the source as written.
const vm = require('node:vm');
const dialectOf = require('../generator/objects');
const { countIn } = require('../property');
const { alone, checkAmong } = require('./plain');

// Hides a method on one instance, which the build cannot see. To replace an object's own is outside the promise.
const HIDE = `globalThis.hide = (object) => (Object.hasOwn(log(object), 'm') ? object : Object.assign(object, { m: method(0) }));`;
// Its iterator and its methods still run code.
const PLAIN_SPY = `globalThis.spy = (id) =>
  Object.assign(plain(id), { length: 2, *[Symbol.iterator]() { yield next(id); yield next(id); } });`;

const METHOD_CALLS = /\.(plus|bump|each|of)\(/g;

function furnisherOf(assume) {
  const furniture = new vm.Script(assume ? PLAIN_SPY : HIDE);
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

      const methods = { written: countIn(program.source, METHOD_CALLS), left: countIn(result.code, METHOD_CALLS) };
      return { ...result, counts: { methods } };
    },
  };
}

module.exports = {
  METHOD_CALLS,
  PLAIN_SPY,
  furnisherOf,
  objects: modeOf(undefined),
  assuming: modeOf(['plainData', 'finalMethods']),
};
