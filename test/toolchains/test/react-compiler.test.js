const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { mount } = require('../react');
const { ORDERS, asPreset, input, load, preset, project, skipsOf, transform } = require('../support');

const COMPILERS = {
  alone: (logger) => asPreset(['babel-plugin-react-compiler', { logger }]),
  'in babel-preset-expo': (logger) => ['babel-preset-expo', { 'react-compiler': { logger } }],
};
const caller = { name: 'metro', platform: 'ios', supportsReactCompiler: true, supportsStaticESM: true, isDev: false };

const LOCAL = `import nofn from 'babel-preset-inline/runtime';
let made = 0;
/** @inline */ const nextId = () => ++made;
/** @inline */ const tag = (n) => '#' + n;
export default function List({ items, factor, tick }) {
  /** @inline */ const scaled = (n) => n * factor;
  /** @inline */ function doubled(n) { return n * 2; }
  const id = nextId();
  const rows = nofn.chain(items).filter((item) => item.value > 0).map((item) => [item.value * factor]).toArray();
  const last = nofn.findIndex(items, /* @noinline */ (item) => item.value === 99);
  return <p title={/* @noinline */ tag(tick)}>{id} {rows.join()} {scaled(3)} {doubled(tick)} {last}</p>;
}`;

for (const [where, compilerWith] of Object.entries(COMPILERS)) {
  for (const [order, beside] of ORDERS) {
    describe(`React Compiler ${where}, ${order}`, () => {
      /** Checks that the same functions are memoised alike, and gives our output. */
      function compare(source) {
        const [alone, ours] = [(other) => [other], beside].map((presets) => {
          const events = [];
          const logger = { logEvent: (_, { kind, fnName, memoSlots }) => events.push([kind, fnName, memoSlots]) };
          const result = transform(source, presets(compilerWith(logger)), {
            caller,
            envName: 'production',
            comments: false,
          });
          const seen = [];
          const globals = { format: (cents) => (seen.push('format'), `$${cents}`), done: () => seen.push('done') };
          const render = mount(Object.values(load(result.code, { globals }))[0]);
          const items = [1, 2].map((value) =>
            Object.defineProperty({}, 'value', { get: () => (seen.push(value), value) }),
          );
          for (const [tick, factor] of [
            [0, 2],
            [1, 2],
            [2, 2],
            [2, 3],
          ])
            seen.push(render({ items, tick, factor, cents: factor }));
          return { ...result, events, seen };
        });
        assert.ok(alone.events.some(([kind]) => kind === 'CompileSuccess'));
        assert.deepEqual(ours.events, alone.events);
        assert.deepEqual(ours.seen, alone.seen);
        return ours;
      }

      test('inlines a marked hook', () => {
        assert.doesNotMatch(compare(input('react-compiler-inlined-hook.jsx')).code, /usePair/);
      });

      test('memoises a loop that holds its callback', () => {
        const { code, seen } = compare(input('react-compiler-loses-memo.jsx'));
        assert.doesNotMatch(code, /_temp|nofn/);
        assert.deepEqual(seen.filter(Number.isInteger), [1, 2]);
      });

      test('compiles a component that a try and finally is pasted into', () => {
        assert.doesNotMatch(compare(input('react-compiler-gives-up.jsx')).code, /measured|=>/);
      });

      test('pastes memoised callbacks, and keeps the marks inside a component', () => {
        const result = compare(LOCAL);
        assert.doesNotMatch(result.code, /nofn|nextId|scaled|doubled|=> \[|=> \w+ \* factor/);
        assert.equal(result.code.match(/function _temp/g).length, 1);
        assert.deepEqual(skipsOf(result), ['NOINLINE']);
      });

      test('joins a chain that it has cut in two', () => {
        const { code } = compare(`import nofn from 'babel-preset-inline/runtime';
          export function Sum({ items, factor }) {
            return <b>{nofn.chain(items).map((item) => item.value).reduce((sum, n) => sum + n, format(0) === factor)}</b>;
          }`);
        assert.doesNotMatch(code, /nofn|_temp/);
      });

      test('leaves a hook of another file to be memoised there', (t) => {
        t.mock.method(console, 'warn', () => {});
        const hook = "import { useId } from 'react';\n/** @inline */ export function useBox() { return [useId()]; }";
        const root = project({ 'hook.js': hook });
        const source = "import { useBox } from './hook.js';\nexport function View() { return <b>{useBox()}</b>; }";
        const presets = beside(compilerWith(), { sources: [path.join(root, 'hook.js')] });
        const options = { filename: path.join(root, 'main.jsx'), caller: { ...caller, name: 'babel-loader' } };
        assert.deepEqual(skipsOf(transform(source, presets, options)), ['OTHER_TOOL']);
      });
    });
  }
}

test('pastes the callbacks of a file that React Compiler has compiled in an earlier pass', () => {
  const { code } = transform(input('react-compiler-loses-memo.jsx'), [COMPILERS.alone()]);
  assert.doesNotMatch(transform(code, [preset], { comments: false }).code, /_temp|nofn/);
});
