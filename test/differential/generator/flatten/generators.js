// Marked generators with any body, and all that consumes one.
const { planParameters, printArguments, printParameters } = require('../functions');
const { chance, deeper, expand, node, oneOf, pick } = require('../grammar');
const { NAMES, bind, enterFunction, reserve } = require('../scope');

const hasGenerator = (scope) => scope.generators.length > 0;
const inLoop = (scope) => ({ ...scope, inLoop: true, canBreak: true });

/** Generators that take generators. */
const STACKABLE = {
  mapped: 'function* mapped(source, f) { for (const item of source) yield f(item); }',
  kept: 'function* kept(source, f) { let at = 0; for (const item of source) if (f(item, at++)) yield item; }',
  first:
    'function* first(source, n = 2) { if (n <= 0) return; for (const item of source) { yield item; if (--n === 0) return; } }',
  joined: 'function* joined(one, other) { yield* one; log(yield* other); }',
  closing: 'function* closing(source) { try { for (const item of source) yield item; } finally { log(risk(0)); } }',
};

const yielding = oneOf([
  [10, 'yield $value;'],
  [2, 'yield $pair;'],
  [2, 'if ($test) yield $name;'],
  [2, 'log(yield $name);'],
  [3, 'for (let at = 0; at < 2; at++) { $inner }'],
  [4, 'for (const item of $iterable) { if (!more()) break; yield item; $inner }'],
  [2, 'yield* $iterable;'],
  [1, 'log(yield* $iterable);'],
  [3, 'try { $inner } finally { $inner }'],
  [3, 'try { $inner } finally { log($name); $statement }'],
  [4, 'try { $inner } catch (error) { log(error); $inner }'],
  [1, 'try { $inner } catch { $statement } finally { risk($id); }'],
]);

function declareGenerator(scope) {
  const signature = { name: `gen${scope.unique()}`, parameters: planParameters(scope) };
  const { name, parameters } = signature;
  const inner = {
    ...enterFunction(
      scope,
      parameters.flatMap(({ names }) => names),
    ),
    callbacks: parameters.filter(({ isCallback }) => isCallback).map(({ names }) => names[0]),
    functions: chance(scope, 30) ? scope.functions.slice(-1) : [],
    generators: scope.generators.slice(-1),
    nesting: 1,
    depth: 1,
  };
  const given = {
    name,
    mark: scope.flattens && chance(scope, 40) ? '' : '/** @inline */',
    parameters: printParameters(inner, parameters),
    inside: expand(
      { ...inner, generator: true, yieldDepth: 2 },
      pick(scope, ['$yielding', '$yielding $yielding', '$yielding { $markedBody }']),
    ),
  };
  const form = pick(scope, [
    '$mark function* $name($parameters) { $inside }',
    '$mark const $name = function* ($parameters) { $inside };',
  ]);
  return {
    tree: node('statement', expand(scope, form, given)),
    scope: { ...scope, generators: [...scope.generators, signature] },
  };
}

function generatorCall(scope) {
  const signature = pick(scope, scope.generators);
  return expand(scope, `${signature.name}($all)`, { all: printArguments({ ...scope, depth: 0 }, signature) });
}

const stacked = (name, rest) => [
  2,
  deeper('text', (scope) => expand(scope, `${name}(${rest})`)),
  (scope) => scope.depth >= 0 && scope.stackable.includes(name),
];

/** A loop that declares `$x`. */
const loop = (template) => (scope) => {
  const x = pick(scope, NAMES.value);
  const head = reserve(scope, [x]);
  const label = `each${scope.unique()}`;
  const labels = template.startsWith('$label') && {
    labels: [...scope.labels, label],
    loopLabels: [...scope.loopLabels, label],
  };
  const inner = {
    ...inLoop(bind(head, [x], template.includes('const') ? 'const' : 'let')),
    ...labels,
    nesting: Math.min(scope.nesting, 1),
    depth: 1,
  };
  return expand(inner, template, {
    x,
    label,
    source: expand(chance(scope, 10) ? head : { ...head, depth: 1 }, '$generated'),
  });
};

const rules = {
  yielding: (scope) => node('statement', yielding({ ...scope, yieldDepth: scope.yieldDepth - 1 })),
  inner: (scope) =>
    node(
      'statement',
      expand(
        scope,
        scope.yieldDepth >= 0 && chance(scope, 60)
          ? '$yielding'
          : pick(scope, ['yield $name;', '$statement', 'log($name);']),
      ),
    ),
  iterable: oneOf([
    [2, '[...$list]'],
    [2, 'spy($id)'],
    [3, 'wayward($id)'],
    [1, '[$name, $name]'],
    [4, '$generated', hasGenerator],
  ]),
  generated: oneOf([
    [8, generatorCall, hasGenerator],
    [1, 'wayward($id)'],
    stacked('mapped', '$generated, $callbackArgument'),
    stacked('kept', '$generated, $callbackArgument'),
    stacked('first', '$generated, $argument'),
    stacked('joined', '$generated, $generated'),
    stacked('closing', '$generated'),
    [1, 'Object.$listing($record)'],
  ]),
  consumption: oneOf([
    [5, loop('for (const $x of $source) { log($x); $statement $statement }')],
    [4, loop('for (let $x of $source) { log($x); if ($test) $jump risk($id); }')],
    [3, loop('$label: for (const $x of $source) { $statement if ($test) $jump log($x); }')],
    [2, loop('for (const [$x = $literal, other] of $source) { log($x, other); $statement }')],
    [2, (scope) => expand(inLoop(scope), 'for ($target of $generated) $statement')],
    [1, (scope) => expand(inLoop(scope), 'for (var each of $generated) { log(each); $statement }')],
  ]),
  drained: oneOf([
    [3, '[...$generated]'],
    [1, '[$name, ...$generated]'],
    [1, 'Array.from($generated)'],
    [2, 'nofn.from($generated).$stage.toArray()', (scope) => scope.loops],
  ]),
};

module.exports = { STACKABLE, declareGenerator, hasGenerator, rules };
