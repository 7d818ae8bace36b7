// Published libraries, with their small helpers marked, give the same results compiled.
const fs = require('node:fs');
const { inspect, types } = require('node:util');
const vm = require('node:vm');
const { transformSync } = require('@babel/core');
const inlineFunctions = require('babel-plugin-inline-functions');
const fc = require('fast-check');
const { programs } = require('./differential/generator');

const SMALL = 600;

const read = (name) => fs.readFileSync(require.resolve(name), 'utf8');

function load(code) {
  const module = { exports: {} };
  vm.compileFunction(code, ['module', 'exports'])(module, module.exports);
  return module.exports;
}

/** Puts a mark before each function declaration of at most `SMALL` characters. */
function markSmallFunctions(source) {
  const starts = [];
  JSON.stringify(require('acorn').parse(source, { ecmaVersion: 'latest' }), (_, node) => {
    if (node?.type === 'FunctionDeclaration' && node.end - node.start <= SMALL) starts.push(node.start);
    return node;
  });
  starts.sort((a, b) => a - b);
  return [0, ...starts].map((start, at) => source.slice(start, starts[at])).join('/** @inline */ ');
}

function compileLibrary(name) {
  const source = read(name);
  const { code, metadata } = transformSync(markSmallFunctions(source), {
    babelrc: false,
    configFile: false,
    sourceType: 'script',
    compact: false,
    plugins: [[inlineFunctions, { onSkip: 'ignore' }]],
  });
  const inlined = metadata.inlining.filter(({ status }) => status === 'inlined').length;
  return { original: load(source), compiled: load(code), code, inlined, skipped: metadata.inlining.length - inlined };
}

describe('acorn', () => {
  let acorn;
  beforeAll(() => {
    acorn = compileLibrary('acorn');
  });

  function parse(library, text, options) {
    const tokens = [];
    const comments = [];
    try {
      const tree = library.parse(text, { ecmaVersion: 'latest', onToken: tokens, onComment: comments, ...options });
      const labels = tokens.map(({ type, start }) => type.label + start);
      return JSON.stringify({ tree, labels, comments }, (_, value) =>
        typeof value === 'bigint' ? `${value}n` : value,
      );
    } catch (error) {
      return `${error.name}: ${error.message}`;
    }
  }

  function differing(texts, options) {
    return texts.filter((text) => parse(acorn.compiled, text, options) !== parse(acorn.original, text, options));
  }

  test('has its helpers inlined', () => {
    expect(acorn.inlined).toBeGreaterThan(120);
    expect(acorn.inlined / (acorn.inlined + acorn.skipped)).toBeGreaterThan(0.9);
    expect(acorn.code).not.toMatch(/\bisDecimalDigit\(/);
  });

  test('parses itself to the same tree, tokens and comments', () => {
    expect(parse(acorn.compiled, read('acorn'))).toMatch(/^{"tree"/);
    expect(differing([read('acorn')], { locations: true })).toHaveLength(0);
  });

  test('parses generated programs alike, and rejects them alike when cut short', () => {
    const texts = fc.sample(programs([{}]), { seed: 1, numRuns: 40 }).map(({ source }) => source);
    const cut = texts.map((text) => text.slice(0, text.length * 0.7));
    expect(differing([...texts, ...cut])).toEqual([]);
  });

  test('reads every piece of odd syntax alike, as a script and as a module', () => {
    const pieces = String.raw`
      /(?<n>a)\k<n>[^\d-x]{1,2}?\cA\x41\07(?<=b)/g  /\p{Script=Greek}\u{1F600}\uD83D\uDE00/u  /[\q{ab}--[a&&b]]/v
      /(?i-m:a)/  /(?<a>.)(?<a>.)/  /\p{Nope}/u  /[b-a]/  /[a!!b]/v  0x1F  0o17  017  089  1_000n  1e-7  1__0
      '\u{1F600}\x41\101\n'  '\u{110000}'  𠮷é  \u0061b  a?.b?.[c]  a??b||c  class{#a;static{};get #b(){this.#a}}
      class{#a;#a}  async(a,...b)=>{await(a)}  import.meta  import('a')  {a,b:[c=1]}=d  {__proto__:1,__proto__:2}`
      .trim()
      .split(/\s{2,}/);
    const texts = pieces.flatMap((piece) => [`x = ${piece};`, `export default (${piece})\r\n// end\u2028`]);
    expect(differing(texts, { locations: true })).toEqual([]);
    expect(differing(texts, { sourceType: 'module' })).toEqual([]);
  });
});

describe('lodash', () => {
  let lodash;
  beforeAll(() => {
    lodash = compileLibrary('lodash');
  });

  // Chance, the clock, and what changes lodash itself.
  const UNREPEATABLE = /^(random|sample|sampleSize|shuffle|now|debounce|throttle|defer|delay|mixin|noConflict)$/;

  const INPUTS = [
    () => [3, 1, 2, 1, NaN, -0],
    () => [[1, [2]], ['a', 'b'], []],
    () => [{ a: 2, b: { c: 1 } }, { a: 1 }, { a: 2, b: null }],
    () => ({ a: 1, b: { c: [1, 2] }, d: new Date(0), e: new Map([[1, /x/g]]), f: new Uint8Array(2) }),
    () => ' Déjà vu, <b>fooBar</b> 😀 <%= a %> ',
    () => 'b.c',
    () => 2,
    () => -1.5,
    () => null,
    () => (value, other) => (typeof value === 'number' ? value % 2 : other),
  ];
  const CALLS = [
    ...INPUTS.map((first) => [first]),
    ...INPUTS.flatMap((first) => INPUTS.map((second) => [first, second])),
    ...INPUTS.flatMap((first, at) => INPUTS.map((third, step) => [first, INPUTS[(at + step) % INPUTS.length], third])),
  ];

  /** The result, the result's result if it is a function, and what became of the arguments. */
  function outcome(call, inputs) {
    const values = inputs.map((make) => make());
    try {
      const result = call(...values);
      const final = typeof result === 'function' ? result({ a: 1 }, 2) : result;
      return inspect([types.isNativeError(final) ? final.name : final, values], { depth: 5 });
    } catch (error) {
      return error.name;
    }
  }

  function differing(names, callOf) {
    return names.filter((name) =>
      CALLS.some(
        (inputs) => outcome(callOf(lodash.compiled, name), inputs) !== outcome(callOf(lodash.original, name), inputs),
      ),
    );
  }

  test('has its helpers inlined', () => {
    expect(lodash.inlined).toBeGreaterThan(800);
    expect(lodash.inlined / (lodash.inlined + lodash.skipped)).toBeGreaterThan(0.8);
    expect(lodash.code).not.toMatch(/\bbaseClamp\(/);
  });

  test('gives the same from every function, on every mix of inputs', () => {
    const names = lodash.original
      .functions(lodash.original)
      .filter((name) => !UNREPEATABLE.test(name) && name !== 'runInContext');
    expect(names.length).toBeGreaterThan(280);
    expect(differing(names, (_, name) => _[name])).toEqual([]);
  });

  test('gives the same from lazy chains', () => {
    const names = ['map', 'filter', 'reject', 'takeWhile', 'dropRight', 'slice', 'at', 'sortBy', 'groupBy', 'uniqBy'];
    const chained =
      (_, name) =>
      (first, ...rest) =>
        _(first)
          [name](...rest)
          .reverse()
          .take(2)
          .value();
    expect(differing(names, chained)).toEqual([]);
  });
});
