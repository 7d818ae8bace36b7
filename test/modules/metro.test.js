// What `auto` makes of imports where Metro keeps modules apart.
const path = require('node:path');
const { mapKeys, mapValues } = require('lodash');
const { temporaryFolders } = require('../support/folders');
const { releaseCompiler, runLikeMetro } = require('./like-metro');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();

const LIBRARY = {
  'lib/index.js': `export * from './state.js'; export { twice, describe } from './maths.js'; log('barrel');`,
  'lib/state.js': `log('state'); export let count = 0; export function bump() { count++; }`,
  'lib/maths.js': `
    log('maths');
    const prefix = String('n=');
    export const twice = (n) => n * 2;
    export function describe(n) { return prefix + n; }`,
};

function build(files, inlineRequires) {
  const root = makeFolder({ 'package.json': {}, ...files });
  const compile = releaseCompiler(root);
  const compiled = mapValues(files, (_, name) => compile(name));
  const run = (code) =>
    runLikeMetro(
      path.join(root, 'main.js'),
      mapKeys(code, (_, name) => path.join(root, name)),
      { inlineRequires },
    );
  return { before: run(files), after: run(compiled), compiled };
}

test.each([true, false])('modules load when they did, with inlineRequires %s', (inlineRequires) => {
  const main = `
    import { bump, count, describe, twice } from './lib/index.js';
    function round(n) { log('round'); const value = twice(n); bump(); log(describe(value), count); }
    log('main');
    [1, 2].map(round);`;
  const { before, after, compiled } = build({ ...LIBRARY, 'main.js': main }, inlineRequires);
  expect(before.lines.indexOf("'maths'") > before.lines.indexOf("'round'")).toBe(inlineRequires);
  expect(after.lines).toEqual(before.lines);
  expect(compiled['main.js']).toContain('n * 2');
});

const LOUD = (name) => `log('${name}'); export const ${name} = [];`;

test.each(
  Object.entries({
    'an unused argument': `import { a } from './a.js'; const ignore = (x) => log('in'); ignore(a); export const later = () => a;`,
    'arguments that change places': `import { a } from './a.js'; import { b } from './b.js'; const swap = (x, y) => [y, x]; log(swap(a, b));`,
    'a read in dead code': `import { a } from './a.js'; const pick = (is) => (is ? a : 0); log(pick(false));`,
    'a call inside an inlined call': `import { outer } from './outer.js'; log('main'); log(outer(1));`,
  }),
)('%s loads its module when it did', (_, main) => {
  const files = {
    'a.js': LOUD('a'),
    'b.js': LOUD('b'),
    'inner.js': `log('inner'); export const inner = (n) => n + 1;`,
    'outer.js': `import { inner } from './inner.js'; export const outer = (n) => inner(n) * 2;`,
    'main.js': main,
  };
  for (const inlineRequires of [true, false]) {
    const { before, after, compiled } = build(files, inlineRequires);
    expect(compiled['main.js']).not.toMatch(/(ignore|swap|pick|outer)\(/);
    expect(after.lines).toEqual(before.lines);
  }
});

test("a function that reads an exported let stays a call where Metro's own import support may copy that", () => {
  const root = makeFolder({
    'package.json': {},
    'count.js': 'export let n = 0; export const bump = () => n++; export const get = () => n;',
    'main.js': `import { bump, get } from './count.js'; bump(); log(get());`,
  });
  expect(releaseCompiler(root)('main.js')).toContain('get()');
  const plugins = [require.resolve('@babel/plugin-transform-modules-commonjs')];
  expect(releaseCompiler(root, { plugins })('main.js')).toContain('log(_count.n)');
});

test.each(
  Object.entries({
    'a generator that is spread': `import { each } from './each.js'; log([...each(log('argument'))].length);`,
    'a generator that is never consumed': `import { each } from './each.js';
      /* @inline */ function count(items, on) { let n = 0; if (on) for (const item of items) n++; return n; }
      log(count(each(1), false));`,
    'a require that a call returns': `/* @inline */ const load = () => require('./each.js');
      const loaded = load(); log('after'); log(typeof loaded.each);`,
  }),
)('%s loads its module when it did', (_, main) => {
  const each = `log('loads'); /* @inline */ export function* each(n) { yield n; }`;
  const { before, after, compiled } = build({ 'each.js': each, 'main.js': main }, true);
  expect(compiled['main.js']).not.toMatch(/(each|count|load)\(/);
  expect([before.lines[0], after.lines]).toEqual(["'loads'", before.lines]);
});

test('a generator is read once for its module, through the cache', () => {
  const root = makeFolder({
    'package.json': {},
    'each.js': `log('loads'); /* @inline */ export function* each(n) { yield n; }`,
    'main.js': `import { each } from './each.js'; export function run(n) { log([...each(log(n))]); }`,
  });
  expect(releaseCompiler(root)('main.js').match(/each\$ \?\?= each|\beach[;,]/g)).toEqual(['each$ ??= each']);
});

test('a loop calls require no more often for being long', () => {
  const loop = (rounds) => ({
    ...LIBRARY,
    'main.js': `
      import { bump, count, describe } from './lib/index.js';
      import * as lib from './lib/index.js';
      (() => { for (let i = 0; i < ${rounds}; i++) log(bump(), describe(count), lib.describe(lib.count)); })();`,
  });
  const [short, long] = [2, 50].map((rounds) => build(loop(rounds), true));
  expect(long.after.lines).toEqual(long.before.lines);
  expect(long.before.requires).toBeGreaterThan(short.before.requires);
  expect(long.after.requires).toBe(short.after.requires);
});

test('a variable that a cycle reads before its barrel has it does not load its module early', () => {
  const { before, after } = build(
    {
      'index.js': `export * from './early.js'; export * from './late.js';`,
      'early.js': `import { n } from './index.js'; export const read = function self() { return [n, self.length]; }; log(read());`,
      'late.js': `log('late'); export let n = 1; n++;`,
      'main.js': `import { read } from './index.js'; log(read(), read());`,
    },
    true,
  );
  expect(before.lines.slice(0, 2)).toEqual(['[ undefined, 0 ]', "'late'"]);
  expect(after.lines).toEqual(before.lines);
});

test('a module whose only read is inlined still loads, beside a name that is never read', () => {
  const { after } = build(
    {
      'a.js': `log('a'); /** @inline */ export const one = () => 1; export const other = [];`,
      'main.js': `import { one, other } from './a.js'; log(one());`,
    },
    true,
  );
  expect(after.lines).toEqual(["'a'", '1']);
});

test('a file on a cycle reads past a barrel that is not on it', () => {
  const { before, after } = build(
    {
      'index.js': `export * from './a.js';`,
      'a.js': `export const list = [];`,
      'other.js': `import './main.js'; export const two = () => 2;`,
      'main.js': `import { list } from './index.js'; import { two } from './other.js'; log(list, two.length);`,
    },
    true,
  );
  expect(after.lines).toEqual(before.lines);
});

test("a variable of the importer's that a function reads too early is still undefined", () => {
  const { before, after } = build(
    {
      'get.js': `import { n } from './main.js'; export const get = () => n;`,
      'main.js': `import { get } from './get.js'; function show() { log(get()); } show(); export let n = 1;`,
    },
    true,
  );
  expect([before.lines, after.lines]).toEqual([['undefined'], ['undefined']]);
});

test('a barrel that only passes things on is not loaded at all', () => {
  const { before, after, compiled } = build(
    {
      'index.js': `export * from './a.js'; export * from './b.js';`,
      'a.js': `export const list = [];`,
      'b.js': `export const other = [];`,
      'main.js': `import { list } from './index.js'; log(list);`,
    },
    true,
  );
  expect(after.lines).toEqual(before.lines);
  expect(compiled['main.js']).not.toContain('index.js');
});

test('under Jest, where any module may be mocked, auto keeps to the file', () => {
  const main = `import { twice } from './lib/index.js';\nlog(twice(1));`;
  const root = makeFolder({ 'package.json': {}, ...LIBRARY, 'main.js': main });
  const sources = ['**/*.js'];
  const options = {
    sources,
    functions: { auto: true },
    fingerprint: require('babel-preset-inline').fingerprint(sources, root),
  };
  expect(compileFile(root, 'main.js', options).code).not.toContain('twice(');
  expect(compileFile(root, 'main.js', options, { caller: { name: 'babel-jest' } }).code).toBe(main);
});
