const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { JSDOM } = require('jsdom');
const { ORDERS, asPreset, input, load, preset, project, transform } = require('../support');

const { window } = new JSDOM('');
Object.assign(globalThis, {
  window,
  document: window.document,
  Element: window.Element,
  SVGElement: window.SVGElement,
});

// Node's own pick would be the server build, in which nothing reacts.
const solid = require('solid-js/dist/solid.cjs');
const web = load(require('node:fs').readFileSync(require.resolve('solid-js/web/dist/web.cjs'), 'utf8'), {
  modules: { 'solid-js': solid },
});

async function logOf(code) {
  const lines = [];
  const log = (...values) => void lines.push(values.join(' '));
  await load(code, { modules: { 'solid-js': solid, 'solid-js/web': web }, globals: { log, console: { log } } }).done;
  return lines;
}

const SOLID = {
  'a property that reads a signal': input('solid-reactivity-lost.jsx'),
  'a property that only its call made lazy': `
    /** @inline */ const half = (n) => n / 2;
    let size = 2;
    const Keep = (props) => props;
    const props = <Keep size={half(size)} />;
    size = 8;
    log(props.size);`,
  'an argument that a pasted element must not read again': `import { createSignal } from 'solid-js';
    const Keep = (props) => props;
    /** @inline */ const show = (value) => <Keep value={value} first={value.length} />;
    const [text, setText] = createSignal('a');
    const props = show(text());
    setText('bcd');
    log(props.value, props.first);`,
  'a loop and a branch in children': `import { createRoot, createSignal } from 'solid-js';
    import nofn from 'babel-preset-inline/runtime';
    /** @inline */ const sign = (n) => (n > 0 ? <b>{log('made')}</b> : 'none');
    const [list, setList] = createSignal([1]);
    const view = createRoot(() => <p>{nofn.sum(list())} {sign(list()[0])}</p>);
    setList([2, 3]);
    log(view.innerHTML);`,
  'a test that is a sum, whose branch is made again when the sum changes': `import { createRoot, createSignal } from 'solid-js';
    /** @inline */ function twice(n) { let sum = 0; for (let i = 0; i < 2; i++) sum += n; return sum; }
    const [count, setCount] = createSignal(1);
    createRoot(() => <p>{twice(count()) + 1 ? String(log('made')) : ''}</p>);
    setCount(2);`,
  'a property whose @once is inside other JSX': `
    /** @inline */ const make = () => ({});
    const Keep = (props) => props;
    const props = (<Keep>{<Keep><Keep made={/*@once*/ make()} /></Keep>}</Keep>).children.children;
    log(props.made === props.made);`,
  'a ref, which assigns its variable': `
    /** @inline */ function field() { let input; <input ref={input} />; return input.tagName; }
    /** @inline */ const later = (value) => () => value;
    let box;
    const before = later(box);
    <div ref={box} />;
    log(field(), before(), box.tagName);`,
};

const vue = (setup) => `import { createApp, nextTick, ref } from 'vue';
  /** @inline */ const square = (x) => x * x;
  const n = ref(2);
  const Frame = (_, { slots }) => (log('frame'), <i>{slots.default()}</i>);
  const root = document.createElement('div');
  createApp({ setup() { ${setup} } }).component('RouterLink', (props) => props.to).mount(root);
  log(root.innerHTML);
  n.value = 3;
  export const done = nextTick(() => log(root.innerHTML));`;

const VUE = {
  'a slot that reads a ref': vue('const view = <Frame>{square(n.value)}!</Frame>; return () => view;'),
  'a lone call, which is evaluated at once': vue("return () => (log('outer'), <Frame>{square(n.value)}</Frame>);"),
  'an argument that a pasted slot must not read again': vue(`
    /** @inline */ const framed = (value) => <Frame>{value}!</Frame>;
    const view = framed(n.value);
    return () => view;`),
  'a registered component, and a tag that is a variable': vue(`
    /** @inline */ const twice = (row) => row.value + row.value;
    /** @inline */ const wrap = (tag, text) => <tag>{text}!</tag>;
    return () => [<RouterLink to={twice([n][0])} />, wrap('h1', 'x')];`),
  'v-model in a loop': vue(`
    /** @inline */ const field = (list, index) => <input v-model={list[index]} />;
    const list = ['a', 'b'], fields = [];
    for (var i = 0; i < 2; i++) fields.push(field(list, i));
    fields[0].props['onUpdate:modelValue']('typed');
    return () => list.join();`),
  'a directive that is given an array, and an await in a lone call': vue(`
    /** @inline */ const pair = (text) => [text, 'top'];
    /** @inline */ const half = (x) => x / 2;
    (async () => log((<Frame>{half(await 4)}</Frame>).children.default()))();
    return () => (log((<b v-show={pair('t')} />).dirs[0].value), 'x');`),
  'v-model, which assigns its variable': vue(`
    /** @inline */ function bound(text) { const view = <input v-model={text} />; view.props['onUpdate:modelValue']('b'); return text; }
    return () => bound('a');`),
};

for (const [name, compiler, sources] of [
  ['Solid', 'babel-preset-solid', SOLID],
  ['Vue', asPreset('@vue/babel-plugin-jsx'), VUE],
]) {
  describe(name, () => {
    for (const [what, text] of Object.entries(sources)) {
      const source = `${text}\nexport {};`;
      const check = async (code) => {
        assert.doesNotMatch(code, /@inline|nofn/);
        assert.deepEqual(await logOf(code), await logOf(transform(source, [compiler]).code));
      };
      for (const [order, beside] of ORDERS)
        test(`${what}, ${order}`, () => check(transform(source, beside(compiler)).code));

      test(`${what}, in an earlier pass`, () => {
        const root = project({ 'package.json': { dependencies: { [name === 'Vue' ? 'vue' : 'solid-js']: '*' } } });
        const { code } = transform(source, [preset], { filename: path.join(root, 'main.jsx') });
        return check(transform(code, [compiler]).code);
      });
    }
  });
}

test('a class field keeps its `this` beside Solid', async () => {
  const source = `/** @inline */ const make = () => new (class { size = 1; twice = this.size * 2; })();
    const Keep = (props) => props;
    log((<Keep made={make()} />).made.twice);
    export {};`;
  const { code, metadata } = transform(source, [preset, 'babel-preset-solid']);
  assert.deepEqual(await logOf(code), ['2']);
  assert.equal(metadata.inlining[0].code, 'OTHER_TOOL');
});
