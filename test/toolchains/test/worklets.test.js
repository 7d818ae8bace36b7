const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, mock, test } = require('node:test');
const vm = require('node:vm');
const { ORDERS, asPreset, input, load, preset, project, skipsOf, transform } = require('../support');

const plugin = asPreset('react-native-worklets/plugin');
mock.method(console, 'warn', () => {});

/** As the UI runtime has it: its text, in another realm, with a copy of what it took. */
function onUiThread(value) {
  if (typeof value !== 'function') return value;
  if (!value.__workletHash) return () => assert.fail('A function that is no worklet was called on the UI thread.');
  return vm
    .runInNewContext(`(${value.__initData.code})`, { setTimeout })
    .bind({ __closure: value.__closure?.map(onUiThread) });
}

const HELPERS = `export const table = [10, 20];
function secret(x) { 'worklet'; return x + 1; }
/** @inline */ export function pick(i) { 'worklet'; return table[i]; }
/** @inline */ export function hidden(x) { 'worklet'; return secret(x); }`;

for (const [order, beside] of ORDERS) {
  for (const envName of ['development', 'production']) {
    describe(`worklets in ${envName}, ${order}`, () => {
      function build(source, files = {}) {
        const root = project({ ...files, 'main.js': source });
        const sources = Object.keys(files).map((name) => path.join(root, name));
        const compile = (name, text) =>
          transform(text, beside(plugin, { sources }), { filename: path.join(root, name), envName });
        const modules = { ui: { runOnUI: onUiThread } };
        for (const [name, text] of Object.entries(files))
          modules[`./${name}`] = load(compile(name, text).code, { modules });
        const result = compile('main.js', source);
        return { ...result, f: load(result.code, { modules }).f };
      }

      test('pastes a marked worklet into a worklet', () => {
        const { f } = build(input('worklet-plugin-directive.jsx'));
        assert.deepEqual([f(4), onUiThread(f)(4)], [2, 2]);
        assert.doesNotMatch(f.__initData.code, /half/);
      });

      test('pastes one from another file, and keeps one that cannot move without failing', () => {
        const source =
          "import { hidden, pick } from './helpers.js'; export function f(i) { 'worklet'; return hidden(pick(i)); }";
        const result = build(source, { 'helpers.js': HELPERS });
        assert.deepEqual([result.f(1), onUiThread(result.f)(1)], [21, 21]);
        assert.doesNotMatch(result.f.__initData.code, /pick/);
        assert.deepEqual(skipsOf(result), ['PRIVATE_STATE']);
      });

      test('pastes one from a file of worklets', () => {
        const source = "import { half } from './math.js'; export const f = (x) => { 'worklet'; return half(x); };";
        const { f } = build(source, { 'math.js': "'worklet';\n/** @inline */ export const half = (x) => x / 2;" });
        assert.equal(onUiThread(f)(8), 4);
        assert.doesNotMatch(f.__initData.code, /half/);
      });

      test('keeps the value that a worklet took when it was made', () => {
        const { f } = build(`let gain = 1;
          /** @inline */ function amplify(x) { 'worklet'; return x * gain; }
          gain = 5;
          export const f = (x) => amplify(x);`);
        assert.equal(f(2), 2);
      });

      test('does not have a worklet take a variable before it is there', () => {
        const { f } = build(`/** @inline */ function look(i) { return late[i]; }
          export function f(i) { 'worklet'; return look(i); }
          const late = [7];`);
        assert.equal(f(0), 7);
      });

      test('leaves a callback of another file for the plugin to find there', () => {
        const helper =
          "import { runOnUI } from 'ui';\n/** @inline */ export const square = (x) => runOnUI(() => x * x)();";
        const { f } = build("import { square } from './helper.js'; export const f = (x) => square(x);", {
          'helper.js': helper,
        });
        assert.equal(f(3), 9);
      });

      test('runs loops on the UI thread', async () => {
        const { f } = build(`export async function f(list) {
          'worklet';
          return nofn.sum(await nofn.async.map(list, (n) => n * 2));
        }`);
        assert.equal(await onUiThread(f)([1, 2]), 6);
      });
    });
  }
}

test('under Metro, auto holds no import in a variable that a worklet would copy', () => {
  const main = `import { table } from './helpers.js';
    import { runOnUI } from 'ui';
    function named() { return table[0]; }
    export const f = () => [runOnUI(() => table[1])(), runOnUI(named)(), table.length];`;
  const root = project({ 'helpers.js': HELPERS, 'main.js': main });
  const sources = [path.join(root, 'helpers.js')];
  vm.runInNewContext('fingerprint(sources)', { fingerprint: preset.fingerprint, sources }, 'app/metro.config.js');
  const { code } = transform(main, [[preset, { sources, functions: { auto: true } }], plugin], {
    filename: path.join(root, 'main.js'),
    caller: { name: 'metro' },
    envName: 'production',
  });
  const copied = (worklet) => {
    const values = worklet.__closure.map((value) => structuredClone(value));
    assert.deepEqual(values, [[10, 20]]);
    return vm.runInNewContext(`(${worklet.__initData.code})`).bind({ __closure: values });
  };
  const modules = { ui: { runOnUI: copied }, './helpers.js': { table: [10, 20] } };
  assert.deepEqual(load(code, { modules }).f(), [20, 10, 2]);
  assert.equal(code.match(/\?\?=/g).length, 1);
});
