// What the generator knows at a point of the program. Every name is declared at the top and shadowed at random, and
// says what it usually holds: programs are full of clashes, yet seldom die of a TypeError in their first line.
const { chance, pick } = require('./grammar');

const NAMES = {
  // `_a` and `result` are there to clash with the engine's own temporaries.
  value: ['a', 'b', 'c', '_a', 'result'],
  object: ['o', 'u'],
  list: ['xs'],
  record: ['r'],
  constant: ['K', 'L'],
  table: ['T'],
};

const ruleFor = (name) => Object.keys(NAMES).find((rule) => NAMES[rule].includes(name));
const without = (names, others) => names.filter((name) => !others.includes(name));

/** Mostly a name that is safe to use, now and then one that throws. */
function pickName(scope, names, unsafe) {
  const safe = without(names, unsafe);
  return pick(scope, safe.length === 0 || chance(scope, 3) ? names : safe);
}

/** As real functions do, these often read their own parameters. */
const readable = (rule) => (scope) => {
  const own = without(scope.parameters, scope.dead).filter((name) => NAMES[rule].includes(name));
  return pickName(scope, own.length > 0 && chance(scope, 40) ? own : NAMES[rule], scope.dead);
};
const writable = (rule) => (scope) => pickName(scope, NAMES[rule], [...scope.dead, ...scope.constants]);

/** Up to `count` different names. */
function pickNames(scope, names, count) {
  if (count === 0 || names.length === 0) return [];
  const name = pick(scope, names);
  return [name, ...pickNames(scope, without(names, [name]), count - 1)];
}

/** The scope once `names` are initialised. */
const bind = (scope, names, keyword = 'let') => ({
  ...scope,
  dead: without(scope.dead, names),
  constants: keyword === 'const' ? [...scope.constants, ...names] : without(scope.constants, names),
});

/** The scope in which `names` are declared by `let` or `const`, and still in their dead zone. */
const reserve = (scope, names) => ({
  ...scope,
  dead: [...scope.dead, ...names],
  lexical: [...scope.lexical, ...names],
});

const NOTHING_TO_LEAVE = { labels: [], loopLabels: [], inLoop: false, canBreak: false, async: false, generator: false };

/** The scope inside an arrow function, which keeps `this` and `arguments`. */
const enterArrow = (scope, parameters = []) => ({
  ...bind(scope, parameters),
  ...NOTHING_TO_LEAVE,
  lexical: [],
  parameters,
  returns: 'value',
});

const enterFunction = (scope, parameters = []) => ({
  ...enterArrow(scope, parameters),
  receiver: scope.strict ? 'strict' : 'sloppy',
  hasArguments: true,
});

function programScope(random, rules, traits) {
  let count = 0;
  return {
    types: [],
    ...traits,
    ...NOTHING_TO_LEAVE,
    random,
    rules,
    unique: () => ++count,
    depth: 2,
    nesting: 2,
    dead: [],
    constants: [],
    lexical: [],
    parameters: [],
    functions: [],
    callbacks: [],
    counters: [],
    members: [],
  };
}

module.exports = {
  NAMES,
  bind,
  enterArrow,
  enterFunction,
  pickNames,
  programScope,
  readable,
  reserve,
  ruleFor,
  without,
  writable,
};
