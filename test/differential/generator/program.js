// A whole program: the shared variables, some marked functions, and callers of each kind.
const { between, chance, draw, expand, join, node, oneOf, pick, times } = require('./grammar');
const { NAMES, bind, enterArrow, enterFunction, pickNames, programScope, ruleFor, without } = require('./scope');
const blocks = require('./blocks');
const functions = require('./functions');

/** A rule for a function with the parameters `$x` and `$y`, and the call that runs it. */
const caller = (enter, template, traits) => (scope) => {
  const [x, y] = pickNames(scope, NAMES.value, 2);
  const inner = { ...enter(scope, [x, y]), ...traits };
  const outer = { ...scope, depth: 0 };
  return expand(inner, template, { x, y, g: `g${scope.unique()}`, inputs: expand(outer, '$value, $value') });
};

const CALLERS = [
  [
    8,
    caller(
      enterFunction,
      'function $g($x$annotation, $y$annotation)$annotation { $callerBody } run($g, $inputs); run($g, 0, spy($id));',
    ),
  ],
  [2, caller(enterFunction, 'run(function ($x, $y) { $callerBody }, $inputs);', { usesThis: true })],
  [3, caller(enterArrow, 'run(($x, $y) => $value, $inputs);', { depth: 3 })],
  [2, caller(enterFunction, 'run(async function ($x, $y) { $callerBody }, $inputs);', { async: true })],
  [1, caller(enterArrow, 'run(async ($x, $y) => $value, $inputs);', { async: true, depth: 3 })],
  [2, caller(enterFunction, 'run(function* ($x, $y) { $callerBody }, $inputs);', { generator: true })],
  [
    1,
    caller(enterFunction, 'run(async function* ($x, $y) { $callerBody }, $inputs);', { async: true, generator: true }),
  ],
  [
    3,
    caller(enterArrow, 'run(($x, $y, fallback = $call) => [fallback, $x], $inputs);', { depth: 1 }),
    (scope) => scope.awkward,
  ],
  [3, 'try { $statement $statement } catch (error) { log(error); }'],
  [1, '$statement'],
  // An unmarked function is not taken to be initialised.
  [
    1,
    (scope) => expand(scope, 'run(() => $h(1)); const $h = (v) => v + 1;', { h: `h${scope.unique()}` }),
    (scope) => scope.auto,
  ],
];

const RULES = {
  ...require('./expressions'),
  ...require('./closures'),
  ...require('./statements'),
  ...require('./loops'),
  ...require('./constants'),
  ...blocks.rules,
  ...functions.rules,
  caller: oneOf(CALLERS),
  annotation: () => '',
};

const INITIAL = {
  value: [
    [4, '$literal'],
    [4, 'next($id)'],
    [1, 'spy($id)'],
  ],
  object: [
    [2, 'spy($id)'],
    [1, 'plain($id)'],
  ],
  list: [
    [2, '[1, 2, 3]'],
    [1, '[0, , spy($id)]'],
  ],
  record: [[1, '({ p: $literal, q: next($id) })']],
  constant: [[1, '$constant']],
  table: [[1, '$table']],
};

const sharedVariable = (name) => (scope) => {
  const rule = ruleFor(name);
  const keyword = ['constant', 'table'].includes(rule) ? 'const' : pick(scope, ['let', 'let', 'var']);
  const tree = node('statement', expand(scope, `${keyword} ${name}$annotation = ${draw(scope, INITIAL[rule])};`));
  const lexical = keyword === 'var' ? scope.lexical : [...scope.lexical, name];
  return { tree, scope: { ...bind(scope, [name], keyword), lexical } };
};

function topLevel(scope, { before, after }) {
  const { line } = blocks;
  const names = Object.values(NAMES).flat();
  const late = chance(scope, 20) ? pickNames(scope, names, 1) : [];
  const early = without(names, late);
  return blocks.sequence({ ...scope, dead: names, lexical: late }, [
    ...early.map(sharedVariable),
    ...times(between(scope, 0, 2), () => line('onEffect((v) => { $variable = v; });')),
    ...times(between(scope, 1, scope.mostFunctions ?? 3), () => functions.declareFunction),
    ...(before?.(scope) ?? []),
    line('$caller'),
    ...late.map(sharedVariable),
    ...times(between(scope, late.length, 1), () => line('$caller')),
    ...(after?.(scope) ?? []),
    line(`log(${names.join(', ')});`),
  ]);
}

/**
 * `awkward` programs also hold what the engine may honestly skip: eval, with, arguments, recursion, mixed strictness.
 * In `auto` programs most functions have no mark.
 *
 * A `dialect` may have `rules`, which changes the plain ones; `traits` for the scope; a `header`; and `before` and
 * `after`, which give more top-level steps around the callers, or `topLevel` in the place of them all.
 */
function generateProgram(random, { sourceType }, dialect = {}) {
  const traits = {
    strict: sourceType === 'module' || chance({ random }, 50),
    awkward: chance({ random }, 15),
    auto: chance({ random }, 15),
    loops: chance({ random }, 30),
    ...dialect.traits?.({ random }),
  };
  const scope = programScope(random, dialect.rules?.(RULES) ?? RULES, traits);
  const isFlat = traits.isFlat ?? chance(scope, 50);
  const steps = dialect.topLevel ?? topLevel;
  const code = isFlat ? steps(scope, dialect) : join(['run(() => {\n', steps(enterArrow(scope), dialect), '\n});']);
  return { ...traits, tree: join([traits.strict ? "'use strict';\n" : '', dialect.header?.(scope) ?? '', code]) };
}

module.exports = { generateProgram };
