// Components and hooks that keep the rules of React, but for a few that the compiler must give up on.
const { line, sequence } = require('../../../differential/generator/blocks');
const grammar = require('../../../differential/generator/grammar');
const { several } = require('../../../differential/generator/jsx');
const { enterFunction } = require('../../../differential/generator/scope');
const EXPRESSIONS = require('./expressions');
const { declareHelper, LOCAL_HELPERS } = require('./helpers');

const { between, chance, deeper, draw, expand, node, oneOf, pick, times } = grammar;

const PROPS = ['a', 'b', 'o', 'xs', 'r'];

/** A step that declares `$v`, which the code after it may read. */
const variable = (template) => (scope) => {
  const v = `v${scope.unique()}`;
  const tree = node('statement', expand(scope, template, { v }));
  return { tree, scope: { ...scope, counters: [...scope.counters, v] } };
};

function state(scope) {
  const setter = `set${scope.unique()}`;
  const step = variable(`const [$v, ${setter}] = useState(${pick(scope, ['$value', '() => $value'])});`)(scope);
  return { ...step, scope: { ...step.scope, setters: [...scope.setters, setter] } };
}

const hookCall = (scope) => variable(`const $v = ${pick(scope, scope.hooks)}($value, $callbackLiteral);`)(scope);

const STEPS = [
  [8, variable('const $v = $value;')],
  [5, variable('const $v = $call;')],
  [5, variable('const $v = $loop;')],
  [1, variable('const { p: $v } = $record;')],
  [1, variable('const [$v] = $pair;')],
  [1, variable('let $v = $literal; if ($value) { $v = $value; }')],
  [1, variable('let $v = 0; for (const each of $listName) { $v = $v + $call + each; }')],
  [2, line('$call;')],
  [3, declareHelper(LOCAL_HELPERS)],
  [3, state],
  [8, hookCall, (scope) => scope.hooks.length > 0],
  [1, variable('const $v = useMemo(() => $call, [a, b, o, xs, r]);'), (scope) => scope.counters.length === 0],
  [2, line('useEffect(() => { log($value); }, [$name]);')],
];

const RULES = {
  ...EXPRESSIONS,
  // The compiler drops what is not used.
  locals: (scope) => node('text', ...scope.counters.map((name) => node('optional', `${name}, `))),
  shown: (scope) => node('value', scope.rules.element(scope)),
  element: oneOf([
    [4, '<Show$attributes />'],
    [3, '<Show$attributes>$children</Show>'],
    [2, '<div title={typeof $embedded}>$children</div>'],
    [1, '<>$children</>'],
  ]),
  attributes: several(3, 'attribute'),
  attribute: oneOf([
    [6, ' $key={$embedded}'],
    [1, ' {...$record}'],
    [1, ' onPress={() => $embedded}'],
    [
      2,
      (scope) => expand(scope, ` onPress={() => ${pick(scope, scope.setters)}([$embedded])}`),
      (scope) => scope.setters.length > 0,
    ],
  ]),
  children: several(2, 'child'),
  child: oneOf([
    [3, '{String($embedded)}'],
    [3, '<Show p={$embedded} />'],
    [1, '{$embedded ? <Show p={$value} /> : null}'],
    [2, '{nofn.map($list, (item, place) => <Show key={place} p={item} q={$value} />)}'],
  ]),
  embedded: oneOf([
    [2, '$value'],
    [1, deeper('value', oneOf([[1, '$call']]))],
  ]),
};

/** The scope inside a component or a hook, where no name is in its dead zone. */
const enterComponent = (scope, parameters) => ({
  ...enterFunction(scope, parameters),
  rules: { ...scope.rules, ...RULES },
  dead: [],
  depth: 2,
  setters: [],
});

/** A step that the shrinker keeps. */
const ending = (template) => (scope) => ({ tree: expand(scope, template), scope });

const steps = (scope, least, most) => times(between(scope, least, most), () => (at) => draw(at, STEPS)(at));

/** A step of the top level: a hook that takes a value and a callback, and is marked. */
function declareHook(scope) {
  const name = `useF${scope.unique()}`;
  const inner = { ...enterComponent(scope, ['a']), depth: 1 };
  const body = sequence(inner, [
    state,
    ...steps(scope, 0, 2),
    ending(pick(scope, ['return [fn(a), $value];', 'return fn($value);', 'return [$locals];'])),
  ]);
  const form = pick(scope, ['function $name(a, fn) {\n$body\n}', 'const $name = (a, fn) => {\n$body\n};']);
  const tree = node('statement', '/** @inline */ ', expand(scope, form, { name, body }));
  return { tree, scope: { ...scope, hooks: [...scope.hooks, name] } };
}

const change = oneOf([
  [3, '{}'],
  [2, '{ a: $literal }'],
  [2, '{ b: $literal }'],
  [1, '{ xs: [$literal, 4, 5] }'],
  [1, '{ o: plain($id) }'],
  [1, '{ r: { p: $literal, q: 6 } }'],
]);

/** A component, and the call that renders it several times. */
function component(scope) {
  const name = `View${scope.unique()}`;
  const body = sequence(enterComponent(scope, PROPS), [
    ...steps(scope, 1, 4),
    ...(chance(scope, 10) ? [line('if ($value) return null;')] : []),
    // The compiler gives up on this, with us or without.
    ...(chance(scope, 4) ? [line('try { log($value); } finally { next($id); }')] : []),
    ending('return <Show r={[$locals]}>{$shown}</Show>;'),
  ]);
  const form = draw(scope, [
    [3, 'export function $name({ $props }) {\n$body\n}'],
    [1, 'function $name(props) {\nconst { $props } = props;\n$body\n}'],
    [1, 'const $name = ({ $props }) => {\n$body\n};'],
    [1, 'const $name = memo(function ({ $props }) {\n$body\n});'],
  ]);
  const changes = times(4, () => node('optional', ', ', change(scope)));
  const first = '{ a: 1, b: 2, o: plain($id), xs: [1, 2, 3], r: { p: 1, q: 2 } }';
  return expand(scope, `${form}\nrun(() => render($name, ${first}$changes));`, {
    name,
    body,
    props: PROPS.join(', '),
    changes: node('text', ...changes),
  });
}

module.exports = { component, declareHook };
