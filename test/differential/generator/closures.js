// Code that runs later. What can be stored can come to call itself, so it asks `more()` first, which runs out.
const { expand, oneOf } = require('./grammar');
const { NAMES, enterArrow, enterFunction, pickNames } = require('./scope');

const shallow = (scope) => ({ ...scope, nesting: Math.min(scope.nesting - 1, 0), depth: Math.min(scope.depth, 1) });

/** A rule for a function whose parameters are `$x` and `$y`. */
function taking(count, enter, template) {
  return (scope) => {
    const [x, y] = pickNames(scope, NAMES.value, 2);
    return expand(enter(shallow(scope), [x, y].slice(0, count)), template, { x, y });
  };
}

const enterMethod = (scope, parameters) => ({ ...enterFunction(scope, parameters), usesThis: true });
const enterClass = (scope) => ({ ...scope, strict: true });
const enterField = (scope) => ({ ...enterMethod(enterClass(scope)), hasArguments: false });
const inClass = (rule) => (scope) => rule(enterClass(scope));

module.exports = {
  closure: oneOf([
    [4, '(() => $name)'],
    [2, '(() => [$name, $name, $variable++])'],
    [3, taking(1, enterArrow, '(($x) => more() && $value)')],
    [2, taking(1, enterArrow, '(($x) => { if (more()) $block })')],
    [2, taking(1, enterMethod, '(function ($x) { if (more()) $block })')],
    [1, taking(0, enterFunction, '(function $x() { return [typeof $x, $name]; })')],
  ]),

  // Never stored, so these need no guard and can be as plain as real callbacks.
  callbackLiteral: oneOf([
    [8, taking(1, enterArrow, '(($x$annotation) => $value)')],
    [5, taking(2, enterArrow, '(($x, $y) => $value)')],
    [5, taking(2, enterArrow, '(($x$annotation, $y)$annotation => { $functionBody })')],
    [3, taking(1, enterMethod, '(function ($x) { $functionBody })')],
    [1, taking(2, enterArrow, '(($x, $y = $literal) => $value)')],
    [1, taking(1, enterArrow, '((...$x) => $value)')],
    [1, taking(1, enterArrow, '(({ p: $x } = $objectName) => $value)')],
    [1, taking(1, enterFunction, '(function self($x) { return [self.name, $value]; })'), (scope) => scope.awkward],
  ]),

  methodBody: taking(0, enterMethod, '{ if (more()) $block return $name; }'),
  trap: oneOf([
    [2, '({ get p() $methodBody, q: $value })'],
    [2, '({ valueOf() $methodBody })'],
    [1, '({ toString() $methodBody })'],
    [1, '({ p: $value, m() $methodBody }).m($value)'],
    [1, '({ __proto__: $object, m() { return super.m($leafCall); } }).m()'],
  ]),

  // `more() &&` keeps a stored class from making itself for ever.
  field: (scope) => expand(enterField(shallow(scope)), '$value'),
  guardedField: (scope) => expand(enterField(shallow(scope)), 'more() && $value'),
  classKey: inClass((scope) => expand(scope, '$property')),
  classMethodBody: inClass((scope) => expand(scope, '$methodBody')),
  heritage: inClass((scope) => expand(scope, '($value, method($id))')),
  staticBlock: (scope) => expand({ ...enterField(shallow(scope)), returns: undefined }, '$block'),
  class: oneOf([
    [2, '(new (class { p = $guardedField; q = $name; })())'],
    [1, '(class { static p = $field; })'],
    [1, '(class { static [$classKey] = $field; [$classKey]() {} })'],
    [1, '(class { static $staticBlock })'],
    [1, '(new (class extends $heritage { m() $classMethodBody })().m($value))'],
    [1, '(new (class extends (method($id)) { constructor() { super($leafCall); } })())'],
    [1, '(new (class { #p = 1; m() { return this.#p $assign $leafCall; } })().m())'],
    [1, '(new (class { #m(v) { return log(this, v); } m() { return this.#m($leafCall); } })().m())'],
  ]),
  leafCall: (scope) => expand({ ...enterFunction(scope), usesThis: false, hasArguments: false, depth: 0 }, '$call'),
};
