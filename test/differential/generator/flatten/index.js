// The plain grammar with generators, Array methods and `@flatten`.
const { between, chance, expand, extend, node, oneOf, times } = require('../grammar');
const { enterFunction } = require('../scope');
const arrays = require('./arrays');
const { STACKABLE, declareGenerator, rules } = require('./generators');

const uses = oneOf([
  [4, '$consumption'],
  [1, 'log($drained);'],
  [4, 'log($arrayResult);'],
]);

/** A function of each kind that is sure to use them, more than once. */
function scenario(outer) {
  const { words, traits } = oneOf([
    [8, () => ({ words: 'function' })],
    [1, () => ({ words: 'function*', traits: { generator: true } })],
    [1, () => ({ words: 'async function', traits: { async: true } })],
  ])(outer);
  const scope = { ...enterFunction(outer, ['a', 'b']), ...traits, depth: 1, nesting: 1 };
  const body = expand(
    scope,
    outer.isBrief
      ? 'try { $consumption } catch (error) { log(error); } log($arrayResult, a, b);'
      : 'try { $use } catch (error) { log(error); } $use log(a, b);',
  );
  const tree = expand(
    { ...outer, depth: 0 },
    `run(${outer.flattens ? '/** @flatten */ ' : ''}${words} (a, b) { $body }, $value, $value);`,
    { body },
  );
  return { tree: node('statement', tree), scope: outer };
}

/** With `keepsAssumptions`, no read and no conversion runs code. */
module.exports = (keepsAssumptions) => ({
  rules: (plain) =>
    extend(
      {
        ...plain,
        ...rules,
        ...arrays,
        use: (scope) => node('statement', uses(scope)),
        ...(keepsAssumptions && { trap: oneOf([[1, '({ p: $value })']]) }),
      },
      {
        caller: [85, () => ''],
        iteration: [20, rules.consumption],
        value: [3, (scope) => (scope.depth > 0 ? arrays.arrayResult(scope) : plain.value(scope))],
      },
    ),
  traits: (scope) => ({
    keepsAssumptions,
    awkward: chance(scope, 5),
    auto: chance(scope, 5),
    flattens: chance(scope, 60),
    stackable: Object.keys(STACKABLE).filter(() => chance(scope, 20)),
    mostFunctions: 1,
    generators: [],
  }),
  header: ({ stackable }) => stackable.map((name) => `/** @inline */ ${STACKABLE[name]}\n`).join(''),
  before: (scope) => [...times(between(scope, 1, scope.isBrief ? 1 : 2), () => declareGenerator), scenario],
});
