// Marked functions. One sees only those declared before it, so there is no recursion but the guarded kind, and a
// `const` function is initialised before any other function can call it, as the promise assumes.
const { between, chance, draw, expand, join, node, oneOf, pick, times } = require('./grammar');
const { NAMES, enterArrow, enterFunction, pickNames, without } = require('./scope');
const { typeParameters } = require('./typescript/types');

// `names` are drawn for `$x` and `$y`; `argument` is the rule for what a call passes.
const PARAMETERS = [
  [24, { form: '$x$annotation', names: [NAMES.value, 1], argument: '$argument' }],
  [4, { form: '$x$annotation = $value', names: [NAMES.value, 1], argument: '$optionalArgument' }],
  [4, { form: '$x$annotation', names: [NAMES.object, 1], argument: '$object' }],
  [1, { form: '$x$annotation', names: [NAMES.list, 1], argument: '$list' }],
  [8, { form: '$x$annotation', names: [['fn', 'visit'], 1], argument: '$callbackArgument', isCallback: true }],
  [3, { form: '$x$annotation', names: [NAMES.record, 1], argument: '$record' }],
  [3, { form: '{ p: $x, q: $y }$annotation', names: [NAMES.value, 2], argument: '$record' }],
  [1, { form: '{ q: $x = $value, ...$y } = {}', names: [NAMES.value, 2], argument: '$record' }],
  [1, { form: '{ q: $x, p: $y = $value }', names: [NAMES.value, 2], argument: '$record' }],
  [2, { form: '[$x, $y]', names: [NAMES.value, 2], argument: '$pair' }],
  [1, { form: '[$x = $value, ...$y]', names: [NAMES.value, 2], argument: '$pair' }],
];
const REST = { form: '...$x$annotation', names: [NAMES.list, 1], argument: '$value, $value' };

const RETURNS = [
  [10, 'value'],
  [3, 'predicate'],
  [2, 'pair'],
  [2, 'record'],
  [1, 'object'],
  [1, 'methodValue'],
];

const isAwkward = (scope) => scope.awkward;
const isTyped = (scope) => scope.typed;

const DECLARATIONS = [
  [7, { form: '$mark function $f$generics($parameters)$annotation { $inside }' }],
  [3, { form: '$mark function $f$generics($parameters)$annotation { $inside }', isHoisted: true }],
  [3, { form: '$mark const $f = function $generics($parameters)$annotation { $inside };' }],
  [4, { form: '$mark const $f$annotation = $generics($parameters) => { $inside };', isArrow: true }],
  [4, { form: '$mark const $f = $generics($parameters)$annotation => $returned;', isArrow: true }],
  [1, { form: '$mark function $f$generics($parameters)$annotation { $inside } log($f.name, $f.length);' }],
  [2, { form: '$mark function $f$generics($parameters)$annotation { if (more()) $f(); $inside }' }, isAwkward],
  [
    2,
    { form: '$mark function $f$generics($parameters)$annotation { $inside } onEffect(() => { $f = method($id); });' },
    isAwkward,
  ],
  [
    2,
    {
      form: 'try { $f(); } catch (e) { log(e); } $mark const $f = $generics($parameters) => $returned;',
      isArrow: true,
    },
    isAwkward,
  ],
  [3, { form: "$mark function $f() { 'use strict'; $inside }", isStrict: true }, isAwkward],
  [4, { form: "$mark function $f() { 'use strict'; $modeSensitive $inside }", isStrict: true }, isAwkward],
  [2, { form: '$overloads $mark function $f$generics($parameters) { $inside }' }, isTyped],
  [1, { form: '$mark function $f$generics(this: any, $parameters) { $inside }' }, isTyped],
  [1, { form: '$mark const $f = ($generics($parameters) => $returned) satisfies unknown;', isArrow: true }, isTyped],
];

const inside = oneOf([
  [5, 'return $returned;'],
  [2, 'if ($test) return $returned; return $returned;'],
  [3, '$compound $ending'],
  [9, '$markedBody'],
  [2, '$search $ending'],
  [20, 'log(this); $markedBody', (scope) => scope.usesThis && scope.receiver],
  [3, 'return $choice;', (scope) => scope.returns === 'value'],
  [2, '$modeSensitive $markedBody', isAwkward],
  [2, 'try { return $returned; } finally { $statement }'],
  [2, 'if ($test) { var $varName = $value; } $statement $ending'],
  [1, 'try { $jump } finally { done: try { $jump } finally { if ($test) break done; } } $ending'],
  [1, 'log(hoisted()); $markedBody function hoisted() { return typeof ambient; }'],
]);

function planParameters(scope) {
  const taken = [];
  const kinds = times(between(scope, 0, 3), () => draw(scope, PARAMETERS));
  return [...kinds, ...(chance(scope, 6) ? [REST] : [])].flatMap((kind) => {
    const [pool, count] = kind.names;
    const names = pickNames(scope, without(pool, taken), count);
    taken.push(...names);
    return names.length === count ? [{ ...kind, names }] : [];
  });
}

function printParameters(scope, parameters) {
  const trees = parameters.map(({ form, names: [x, y] }, at) => {
    const later = parameters.slice(at).flatMap(({ names }) => names);
    const defaults = { ...scope, depth: 1, dead: [...scope.dead, ...later], callbacks: [] };
    return expand(defaults, form, { x, y });
  });
  return join(trees, ', ');
}

/** A step of a block: declares a marked function, which the code after it may call. */
function declareFunction(scope) {
  const { form, isArrow, isStrict, isHoisted } = draw(scope, DECLARATIONS);
  const parameters = isStrict ? [] : planParameters(scope);
  const signature = {
    name: `f${scope.unique()}`,
    returns: draw(scope, RETURNS),
    usesThis: !isArrow && chance(scope, 12),
    parameters,
  };
  const names = parameters.flatMap((parameter) => parameter.names);
  // A name that is dead here is alive for some of the calls.
  const home = { ...scope, strict: scope.strict || isStrict, dead: chance(scope, 50) ? [] : scope.dead };
  const { generics, types } = typeParameters(form.includes('$generics') ? scope : { ...scope, typed: false });
  const inner = {
    ...(isArrow ? enterArrow(home, names) : { ...enterFunction(home, names), usesThis: signature.usesThis }),
    returns: signature.returns,
    types,
    callbacks: [...scope.callbacks, ...parameters.filter(({ isCallback }) => isCallback).map(({ names }) => names[0])],
    // Few calls in a body, or the output would double with each function.
    functions: chance(scope, 40) ? scope.functions.slice(-1) : [],
    nesting: scope.nesting - 1,
    depth: between(scope, 1, 2),
  };
  const tree = expand(inner, form, {
    f: signature.name,
    generics,
    overloads: `function ${signature.name}(): any; function ${signature.name}(...values: any[]): any;`,
    mark: (scope.auto || scope.flattens) && chance(scope, 70) ? '' : '/** @inline */',
    parameters: printParameters(inner, parameters),
  });
  return { tree: node('statement', tree), scope: { ...scope, functions: [...scope.functions, signature] }, isHoisted };
}

function printArguments(scope, { parameters }) {
  const templates = parameters.map(({ argument }) => argument);
  const isOptional = (template) => ['$argument', '$optionalArgument'].includes(template);
  if (chance(scope, 8)) templates.push('$value');
  else if (isOptional(templates.at(-1)) && chance(scope, 15)) templates.pop();
  if (templates.every(isOptional) && chance(scope, 8)) templates.splice(between(scope, 0, 1), 1, '...$list');
  return expand(scope, templates.join(', '));
}

/** A call of a marked function that returns the given kind of value, or else `fallback`. */
const callReturning = (returns, fallback) => (scope) => {
  const candidates = scope.functions.filter((signature) => !returns || signature.returns === returns);
  if (candidates.length === 0) return expand(scope, fallback);
  const signature = pick(scope, candidates);
  const inner = { ...scope, depth: scope.depth - between(scope, 0, 1) };
  const form = draw(scope, [
    [signature.usesThis ? 5 : 60, '$f($arguments)'],
    [signature.usesThis ? 20 : 1, '$f.call($receiver, $arguments)'],
    // Bare, it would make an optional chain of a target such as `f?.().q++`.
    [1, '($f?.($arguments))', isAwkward],
    [8, '$f<$type>($arguments)', isTyped],
    [1, '$f!($arguments)', isTyped],
    [1, '($f as any)($arguments)', isTyped],
  ]);
  return expand(inner, form, { f: signature.name, arguments: printArguments(inner, signature) });
};

const takesValues = ({ parameters }) => parameters.every(({ argument }) => argument === '$argument');

module.exports = {
  declareFunction,
  planParameters,
  printArguments,
  printParameters,
  rules: {
    inside,
    // A parameter that is read once, and perhaps not at all.
    choice: oneOf([
      [2, '$name $logical $name'],
      [2, '$name ? $name : $literal'],
      [1, '$name ? $literal : $name $operator $name'],
    ]),
    modeSensitive: oneOf([
      [1, 'frozen.p = $value;'],
      [1, 'delete frozen.p;'],
      [1, 'missing = $value;'],
      [1, 'log((function () { return typeof this; })());'],
    ]),
    call: callReturning(undefined, '$value'),
    predicateCall: callReturning('predicate', '$value'),
    pairCall: callReturning('pair', '[$value, $value]'),
    recordCall: callReturning('record', '({ p: $value, q: $value })'),
    objectCall: callReturning('object', '($value, $objectName)'),
    methodCall: callReturning('methodValue', '(0, $object.m)'),
    receiver: oneOf([
      [4, '$object'],
      [1, '$value'],
    ]),
    argument: oneOf([
      [6, '$value'],
      [2, '$name'],
      [2, '$literal'],
    ]),
    optionalArgument: oneOf([
      [2, '$argument'],
      [1, 'undefined'],
    ]),
    callbackArgument: oneOf([
      [12, '$callbackLiteral'],
      [1, 'log'],
      [1, '$objectName.m'],
      [3, '$callback', (scope) => scope.callbacks.length > 0],
      [
        2,
        (scope) => pick(scope, scope.functions.filter(takesValues)).name,
        (scope) => scope.functions.some(takesValues),
      ],
    ]),
  },
};
