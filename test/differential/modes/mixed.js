// Classes, carried objects, generators and Array methods in each program. Two in five keep both assumptions.
const flattenDialect = require('../generator/flatten');
const objectsDialect = require('../generator/objects');
const { furnisherOf: forFlatten, GENERATOR_CALLS } = require('./flatten');
const { furnisherOf: forObjects, METHOD_CALLS } = require('./objects');
const { countIn } = require('../property');
const { alone, checkAmong } = require('./plain');

const BOTH = ['plainData', 'finalMethods'];

function dialectOf(assume) {
  const [objects, flatten] = [objectsDialect, flattenDialect].map((make) => make(!!assume));
  return {
    rules: (plain) => flatten.rules(objects.rules(plain)),
    // One of each, so that the program stays small.
    traits: (scope) => ({ ...flatten.traits(scope), ...objects.traits(scope), isBrief: true }),
    header: (scope) => objects.header(scope) + flatten.header(scope),
    before: (scope) => [...objects.before(scope), ...flatten.before(scope)],
    after: objects.after,
  };
}

function checkOf(assume) {
  const furnishers = [forObjects(assume), forFlatten(assume)];
  return checkAmong((realm) => furnishers.forEach((furnish) => furnish(realm)));
}

const [unassumed, assumed] = [undefined, BOTH].map((assume) => ({
  dialect: dialectOf(assume),
  check: checkOf(assume),
}));

const mixed = {
  setups: alone.setups.flatMap((setup) =>
    [undefined, undefined, undefined, BOTH, BOTH].map((assume) => ({ ...setup, assume })),
  ),
  dialect: ({ assume }) => (assume ? assumed : unassumed).dialect,
  check(program, ours) {
    const result = (program.setup.assume ? assumed : unassumed).check(program, ours);
    const count = (pattern) => ({ written: countIn(program.source, pattern), left: countIn(result.code, pattern) });
    return { ...result, counts: { methods: count(METHOD_CALLS), generators: count(GENERATOR_CALLS) } };
  },
};

module.exports = { mixed };
