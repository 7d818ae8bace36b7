// Every statement, as a caller and as a body. Each loop counts or asks `more()`, so each ends.
const { expand, node, oneOf, pick } = require('./grammar');
const { NAMES, bind, reserve, without } = require('./scope');

const freeForVar = (scope) => without(NAMES.value, scope.lexical);
const canDeclareVar = (scope) => freeForVar(scope).length > 0;
const inLoop = (scope) => ({ ...scope, inLoop: true, canBreak: true });

const SIMPLE = [
  [14, 'log($value);'],
  [8, '$value;'],
  [10, '$call;', (scope) => scope.functions.length > 0],
  [10, '$assignment;'],
  [3, '($destructuring);'],
  [5, '$variable = $call;'],
  [3, 'log($name, $name, $name);'],
  [5, 'onEffect((v) => { $variable = v; });'],
  [1, 'onEffect((v) => { $objectVariable = spy(v); });'],
  [1, 'log($closure);'],
  [3, 'var $varName = $value;', canDeclareVar],
  [1, 'var $varName, $varName = $value, $varName = $value;', canDeclareVar],
  [1, 'var [$varName, $varName = $value] = $pair;', canDeclareVar],
  [10, 'if ($test) $jump'],
  [2, '$jump', (scope) => scope.returns || scope.canBreak],
];

const COMPOUND = [
  [8, 'if ($test) $body'],
  [8, 'if ($test) $block else $body'],
  [3, 'if ($test) $block else if ($test) $block else $body'],
  [2, '$block'],
  [14, '$iteration'],
  [3, labelled],
  [3, 'switch ($value) { case $value: $clause default: $clause case $value: $clause }'],
  [2, 'switch ($name) { case 0: case $literal: $clause break; case $literal: $clause default: $clause }'],
  [1, declaringSwitch],
  // The names that pasted code and the engine's own output rely on.
  [
    2,
    '{ const undefined = 7, NaN = 8, Array = 0, Reflect = 0, globalThis = 0, Object = { freeze: log }; $statement }',
    (scope) => scope.awkward,
  ],
  [1, '{ const Math = { max: log }, ambient = 5; $statement }'],
  [4, 'try $riskyBlock $handler'],
  [3, 'try $riskyBlock finally $block'],
  [2, 'try $riskyBlock $handler finally $block'],
  // The global `nofn` is a build error where it cannot become a loop.
  [
    2,
    (scope) => expand({ ...scope, loops: false }, 'with ($object) $block'),
    (scope) => scope.awkward && !scope.strict,
  ],
];

// Two labels in all, so that the caller's and the body's clash.
const freeLabel = (scope) => without(['outer', 'done'], scope.labels)[0] ?? `label${scope.unique()}`;

function labelled(scope) {
  const label = freeLabel(scope);
  const inner = { ...scope, labels: [...scope.labels, label] };
  return oneOf([
    [1, `${label}: $block`],
    [2, () => expand({ ...inner, loopLabels: [...scope.loopLabels, label] }, `${label}: $iteration`)],
  ])(inner);
}

// A jump to the second case passes over the declaration.
function declaringSwitch(scope) {
  const x = pick(scope, NAMES.value);
  const cases = expand(reserve(scope, [x]), 'case $literal: let $x = $value; default: log($x, $value); $clause', { x });
  return expand(scope, 'switch ($value) { $cases }', { cases });
}

/** A loop with a counter, which the body may read and capture but not write. */
const counting = (template) => (scope) => {
  const i = `i${scope.unique()}`;
  const inner = { ...scope, counters: [i] };
  return expand(inner, template, { i, first: expand(scope, '$value') });
};

/** A loop that declares `$x`, in whose dead zone `$source` is evaluated. */
const declaring = (keyword, template, source) => (scope) => {
  const x = pick(scope, NAMES.value);
  const head = reserve(scope, [x]);
  return expand(bind(head, [x], keyword), template, { x, source: expand(head, source) });
};

function handler(scope) {
  const x = pick(scope, NAMES.value);
  return oneOf([
    [4, 'catch ($x) { log($x); $statement }'],
    [1, 'catch { $statement }'],
  ])(bind(reserve(scope, [x]), [x]), { x });
}

const simple = oneOf(SIMPLE);
const anyStatement = oneOf([
  [3, simple],
  [2, (scope) => compound({ ...scope, nesting: scope.nesting - 1 }), (scope) => scope.nesting > 0],
]);
const compound = oneOf(COMPOUND);

module.exports = {
  statement: (scope) => node('statement', anyStatement(scope)),
  compound: (scope) => node('statement', compound({ ...scope, nesting: scope.nesting - 1 })),
  varName: (scope) => pick(scope, freeForVar(scope)),
  body: oneOf([
    [2, '$block'],
    [1, '$statement'],
  ]),
  clause: (scope) => expand({ ...scope, canBreak: true }, '$statement'),
  loopBody: (scope) => expand(inLoop(scope), '$body'),
  guardedBody: (scope) => expand(inLoop(scope), '{ if (!more()) break; $statement $statement }'),
  riskyBlock: oneOf([
    [2, '$block'],
    [1, '{ $statement risk($id); $statement }'],
  ]),
  handler,
  jump: oneOf([
    [12, 'return $returned;', (scope) => scope.returns],
    [1, 'return;', (scope) => scope.returns === 'value'],
    [6, 'break;', (scope) => scope.canBreak],
    [8, 'continue;', (scope) => scope.inLoop],
    [8, (scope) => `break ${pick(scope, scope.labels)};`, (scope) => scope.labels.length > 0],
    [8, (scope) => `continue ${pick(scope, scope.loopLabels)};`, (scope) => scope.loopLabels.length > 0],
    [1, 'throw $value;'],
    [2, 'log($value);'],
  ]),
  search: oneOf([
    [2, counting('for (let $i = 0; $i < 3; $i++) { if ($test) return $returned; }')],
    [1, declaring('const', 'for (const $x of $source) { if (!more()) break; if ($test) return $returned; }', '$list')],
    [1, 'switch ($value) { case $literal: return $returned; case $literal: $jump }'],
  ]),
  returned: (scope) => scope.rules[scope.returns](scope),
  iteration: oneOf([
    [3, 'while ($test) $guardedBody'],
    [3, 'do $guardedBody while ($test);'],
    [2, 'for ($value; $test; $value) $guardedBody'],
    [1, 'for (;;) $guardedBody'],
    [4, counting('for (let $i = 0; $i++ < 2; $call) { if ($test) continue; $loopBody }')],
    [3, 'do { if (!more()) break; if ($test) continue; $loopBody } while ($call);'],
    [3, counting('for (let $i = 0; $i < 2; $i++) $loopBody')],
    [1, counting('for (var $i = 0; $i < 2; $i++) $loopBody')],
    [2, counting('for (let $i = ($first, 0); $i < 2 && $test; $value, $i++) $loopBody')],
    [3, declaring('let', 'for (let $x = $source; $test; $x = $value) $guardedBody', '$value')],
    [1, declaring('let', 'for (let $x = $source, get = () => $x; log(get()), $test; $x++) $guardedBody', '$value')],
    [3, declaring('const', 'for (const $x of $source) $guardedBody', '$list')],
    [1, declaring('const', 'for (const [$x = $value] of [$source, []]) $loopBody', '$pair')],
    [1, declaring('let', 'for (let $x in $source) $guardedBody', '$record')],
    [1, 'for ($target of $list) $guardedBody'],
    [1, 'for (var $varName in $record) $guardedBody', canDeclareVar],
    [3, declaring('const', 'for await (const $x of $source) $guardedBody', '$list'), (scope) => scope.async],
  ]),
};
