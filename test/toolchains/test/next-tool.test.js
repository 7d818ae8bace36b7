// What bundlers, preset-env and TypeScript make of the output.
const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { promisify } = require('node:util');
const { rollup } = require('rollup');
const webpack = require('webpack');
const { ORDERS, fromCheckout, input, node, preset, project, transform } = require('../support');

const esbuild = fromCheckout('esbuild');
const RELEASE = { consts: { define: { __DEV__: false } } };
const compile = (code, options = {}, babelOptions = {}) => transform(code, [[preset, options]], babelOptions).code;

const BUNDLERS = {
  esbuild: async (entry) =>
    (await esbuild.build({ entryPoints: [entry], bundle: true, format: 'esm', write: false, logLevel: 'silent' }))
      .outputFiles[0].text,
  Rollup: async (entry) => (await (await rollup({ input: entry, onwarn() {} })).generate({})).output[0].code,
};

describe('an unused pure call is shaken out', () => {
  const source = `${input('pure-call-no-longer-dropped.js')}
    /** @inline @__NO_SIDE_EFFECTS__ */ function register(name) { const entry = { name }; registry.push(entry); return entry; }
    export const named = register('x');
    /** @inline */ function box(value) { for (;;) return [value]; }
    export const boxed = /* @__PURE__ */ box(console.log('kept'));
    export const either = /* @__PURE__ */ table(1) || null;
    export const squares = /* @__PURE__ */ nofn.times(4, (i) => new Uint8Array(i));
    /* @__PURE__ */ table(2);`;
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    test(`by ${name}`, async () => {
      const code = compile(source);
      assert.doesNotMatch(code, /table|register|nofn/);
      const bundled = await bundle(path.join(project({ 'lib.js': code, 'main.js': "import './lib.js';" }), 'main.js'));
      assert.match(bundled, /kept/);
      assert.doesNotMatch(bundled, /Uint8Array|registry/);
    });
  }
});

describe('a specifier that a constant hid stays hidden', () => {
  const load = '/** @inline */ const load = (name) => require(name);';
  for (const [what, source] of Object.entries({
    'in import()': input('const-exposes-require-to-bundler.jsx'),
    'in require()': "const FS = 'node:fs'; export const fs = () => require(FS);",
    'in a template': "const FS = 'node:fs'; export const fs = () => import(`${FS}/promises`);",
    'as an argument': `const FS = 'node:fs'; ${load} export const fs = () => load(FS);`,
    'as part of an argument': `const FS = 'node:fs'; ${load} export const fs = () => load(FS + '/promises');`,
    'in a marked body':
      "/** @inline */ function load() { let name = 'node:fs'; return require(name); } export const fs = () => load();",
  })) {
    test(what, async () => {
      assert.match(await BUNDLERS.esbuild(path.join(project({ 'main.js': compile(source) }), 'main.js')), /node:fs/);
    });
  }
});

test('a worker, a folder of imports and Platform.select keep the form that bundlers know', () => {
  const code = compile(`/** @inline */ function label(user) { for (const name of user.names) return name; }
    export const worker = new Worker(new URL('./w.js', import.meta.url), { name: label(state.user) });
    export const texts = import('./texts/' + state.language + label(state.user) + '.js');
    export const style = Platform.select({ android: require('./android'), ios: label(state.user) });`);
  assert.doesNotMatch(code, /label/);
  for (const form of [
    "new Worker(new URL('./w.js'",
    "import('./texts/' + state.language +",
    'Platform.select({\n  android: require(',
  ])
    assert.ok(code.includes(form), code);
});

test('a module whose last import goes is still strict under webpack', async () => {
  const source =
    "import nofn from 'babel-preset-inline/runtime'; nofn.times(1, function () { console.log(typeof (function () { return this; })()); });";
  const root = project({ 'main.js': compile(source) });
  await promisify(webpack)({
    mode: 'none',
    context: root,
    entry: './main.js',
    output: { path: path.join(root, 'dist') },
  });
  assert.equal(node(root, 'dist/main.js'), 'undefined');
});

describe('comments about the file outlive dead code', () => {
  test('at the top', () => {
    const code = compile(input('dead-branch-drops-banner.jsx'), RELEASE);
    const built = esbuild.transformSync(code, { loader: 'jsx', jsx: 'automatic' }).code;
    assert.match(built, /keep this licence comment/);
    assert.match(built, /preact\/jsx-runtime/);
    assert.doesNotMatch(built, /debug build/);
  });

  test('further down, inside it, and where nothing else is left', () => {
    const code = compile(
      'start();\n/*! one */\n__DEV__ && check();\nif (__DEV__) {\n/** @license two */\ncheck();\n}',
      RELEASE,
    );
    assert.deepEqual(code.match(/one|two|check/g), ['one', 'two']);
    assert.match(compile('// (c) Shop\nif (__DEV__) check();', RELEASE), /\(c\) Shop/);
  });
});

test('an import with a phase keeps its binding', () => {
  const parserOpts = { plugins: ['deferredImportEvaluation', 'sourcePhaseImports'] };
  const code = compile(input('deferred-import-made-bare.jsx'), RELEASE, { parserOpts });
  assert.match(transform(code, [], { parserOpts }).code, /import defer \* as tools.*\nimport source wasm/);
});

describe('with types kept, tsc finds all that they refer to', () => {
  const tsc = path.join(path.dirname(fromCheckout.resolve('typescript/package.json')), 'bin', 'tsc');
  for (const [what, source] of Object.entries({
    typeof: input('type-loses-its-value.ts'),
    'keys, imports and renamed variables': `import { Clock } from './clock';
      declare const __DEV__: boolean;
      const KEY = 'key';
      export interface Row { [KEY]: number }
      let limit = Date.now();
      /** @inline */ const capped = (n: number) => Math.min(n, limit++);
      /** @inline */ const point = () => ({ x: Date.now() });
      export function read(row: Row, clock: Clock) {
        if (__DEV__) new Clock();
        const limit = { most: row[KEY] }, origin = point();
        const most: typeof limit.most = limit.most, x: typeof origin.x = origin.x;
        return capped(most + x);
      }`,
  })) {
    test(what, () => {
      const code = compile(source, RELEASE, { filename: 'main.ts' });
      assert.doesNotMatch(code, /(pair|capped|point)\(/);
      assert.equal(
        node(project({ 'main.ts': code, 'clock.ts': 'export class Clock {}' }), tsc, '--noEmit', 'main.ts'),
        '',
      );
    });
  }
});

for (const [order, beside] of ORDERS) {
  test(`preset-env disposes a top-level using, ${order}`, () => {
    const env = [fromCheckout('@babel/preset-env'), { targets: { node: '20' }, modules: false }];
    const { code } = transform(input('using-top-level-not-disposed.jsx'), beside(env));
    assert.doesNotMatch(code, /open\(/);
    assert.equal(node(project({ 'main.mjs': code }), 'main.mjs'), 'working\nclosed');
  });
}
