// fast-check arbitraries for nofn calls. A call is a list of steps; each argument is a piece of source text.
const fc = require('fast-check');

const oneOf = (...texts) => fc.constantFrom(...texts);
const sometimes = (rare, usual, weight = 6) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const wrapped = (inner, ...wrappers) => fc.tuple(inner, oneOf(...wrappers)).map(([text, w]) => w.replace('$', text));

const element = sometimes(
  oneOf(
    'null',
    'undefined',
    'NaN',
    '-0',
    "'a'",
    "'__proto__'",
    "'constructor'",
    'boxed(2)',
    '[1, [2]]',
    'watch([3, 4])',
  ),
  fc.integer({ min: -2, max: 6 }).map(String),
  3,
);
const array = fc.array(element, { maxLength: 6, size: 'max' }).map((elements) => `[${elements.join(', ')}]`);
const length = oneOf('0', '2', '3', '-1', "'2'", '1.5', 'undefined', 'boxed(2)');

const list = sometimes(
  fc.oneof(
    wrapped(length, 'watch({ 0: 5, 1: 0, length: $ })'),
    oneOf('null', "'abc'", 'watch([1, , 3])', 'new Uint8Array([3, 0, 2])'),
  ),
  wrapped(array, '$', 'watch($)'),
  4,
);
const iterable = sometimes(oneOf('null', '{}', "'abc'"), wrapped(array, 'stream($)', 'stream($)', 'new Set($)'), 12);

const key = oneOf('a', 'b', '1', 'constructor', "['__proto__']", '[Symbol.iterator]');
const literalObject = fc
  .uniqueArray(fc.tuple(key, element), { selector: ([name]) => name })
  .map((pairs) => `{ ${pairs.map((pair) => pair.join(': ')).join(', ')} }`);
const object = sometimes(
  oneOf('null', 'undefined', "'ab'", '7', '[4, 5]', 'Object.create({ inherited: 1 })'),
  wrapped(literalObject, '$', 'watch($)', 'Object.setPrototypeOf($, watch({ b: 7, z: 8 }))'),
);
const target = fc.oneof(object, oneOf('Object.freeze({ a: 1 })', '{ get a() {} }', "{ set a(v) { log('set', v); } }"));

const number = sometimes(
  oneOf('1.5', '-1.5', '-0.5', 'NaN', 'undefined', 'null', "'2'", 'boxed(2)', 'boxed(0)', '1n'),
  fc.integer({ min: -2, max: 5 }).map(String),
  3,
);
const bound = sometimes(oneOf('Infinity', '-Infinity'), number, 12);

const ANSWERS = ['v', 'v > 1', 'v !== 2', 'i', 'i % 2', 'i < 2', 'true', 'false', 'v + 1', '[v, i]', 'i ? [] : v'];
const RARE_ANSWERS = [
  'i === 2 ? fail() : v',
  'boxed(i)',
  'watch([v, 1])',
  '(c?.pop?.(), v)',
  '(c && delete c.b, v)',
  '(i = 9, v)',
  '(v = i)',
];
const answer = sometimes(oneOf(...RARE_ANSWERS), oneOf(...ANSWERS), 4);
const asyncAnswer = wrapped(answer, '$', '$', 'Promise.resolve($)', 'thenable($)', 'i === 1 ? Promise.reject(v) : ($)');

/** `parameters` and `result` in each way of writing a callback. `declare` asks for a declaration, used by name. */
const FORMS = {
  arrow: (parameters, result) => `(${parameters}) => (log(${parameters}), ${result})`,
  quiet: (parameters, result) => `(${parameters}) => ${result}`,
  block: (parameters, result) =>
    `(${parameters}) => { log(${parameters}); if (v === 3) return 0; var result = ${result}; return result; }`,
  function: (parameters, result) => `function (${parameters}) { log(typeof this, ${parameters}); return ${result}; }`,
  arguments: (parameters, result) => `function (${parameters}) { log(...arguments); return ${result}; }`,
  named: (parameters, result) => ({
    declare: `function $name(${parameters}) { log(...arguments); return ${result}; }`,
  }),
  marked: (parameters, result) => ({
    declare: `/* @inline */ function $name(${parameters}) { log(${parameters}); return ${result}; }`,
  }),
};
const ASYNC_FORMS = {
  ...FORMS,
  async: (parameters, result) => `async (${parameters}) => { await log(${parameters}); return ${result}; }`,
};

function callbackOf(forms, parameters, result) {
  const written = fc.tuple(oneOf(...Object.keys(forms)), result).map(([form, text]) => forms[form](parameters, text));
  return sometimes(oneOf('undefined', '3'), written, 40);
}

/** A value as a literal, in a variable, or behind a call that shows when it is evaluated. */
function passed(value) {
  return fc.oneof(
    value,
    value.map((text) => `note(${text})`),
    value.map((text) => ({ declare: `let $name = ${text};` })),
  );
}

const ARGUMENTS = {
  list: passed(list),
  iterable: passed(iterable),
  object: passed(object),
  target: passed(target),
  number: passed(number),
  bound: passed(bound),
  initial: passed(element),
  callback: callbackOf(FORMS, 'v, i, c', answer),
  reducer: callbackOf(FORMS, 'a, v, i, c', wrapped(answer, 'a + ($)', '[a, $]')),
  asyncCallback: callbackOf(ASYNC_FORMS, 'v, i, c', asyncAnswer),
  asyncReducer: callbackOf(ASYNC_FORMS, 'a, v, i, c', asyncAnswer),
  asyncInitial: passed(wrapped(element, '$', 'Promise.resolve($)', 'thenable($)', 'watch({})')),
};

/** The kinds of arguments that each operation takes; `usual` serves the rest. */
const SIGNATURES = {
  direct: {
    usual: ['list', 'callback'],
    reduce: ['list', 'reducer', 'initial'],
    reduceRight: ['list', 'reducer', 'initial'],
    slice: ['list', 'bound', 'bound'],
    times: ['number', 'callback'],
    forOwn: ['object', 'callback'],
    mapValues: ['object', 'callback'],
    findKey: ['object', 'callback'],
    assign: ['target', 'object', 'object', 'object'],
  },
  async: { usual: ['list', 'asyncCallback'], reduce: ['list', 'asyncReducer', 'asyncInitial'] },
  source: { chain: ['list'], from: ['iterable'], range: ['number', 'number', 'number'], entries: ['object'] },
  stage: { usual: ['callback'], take: ['bound'], drop: ['bound'] },
  end: { usual: ['callback'], reduce: ['reducer', 'initial'] },
};

/** One step, with any number of arguments that `arity` allows. */
function step(kind, name, { min, max }) {
  const signature = (SIGNATURES[kind][name] ?? SIGNATURES[kind].usual).slice(0, max);
  return fc
    .tuple(fc.integer({ min, max: signature.length }), ...signature.map((type) => ARGUMENTS[type]))
    .map(([count, ...all]) => ({ name, arguments: all.slice(0, count) }));
}

module.exports = { step };
