const assert = require('node:assert/strict');
const { mock, test } = require('node:test');
const { compileModule } = require('svelte/compiler');
const { fromCheckout, input, node, preset, project, skipsOf, transform } = require('../support');

mock.method(console, 'warn', () => {});
const filename = 'store.svelte.ts';

function run(source, main) {
  const script = fromCheckout('esbuild').transformSync(source, { loader: 'ts' }).code;
  const { code } = compileModule(script, { filename, generate: 'client' }).js;
  return node(project({ 'store.mjs': code, 'main.mjs': `import { make } from './store.mjs';\n${main}` }), 'main.mjs');
}

test('a rune is no plain call, and its variable no plain variable', () => {
  const { code } = transform(input('svelte-runes.svelte.ts'), [preset], { filename });
  assert.doesNotMatch(code, /add\(|nofn/);
  assert.match(code, /\$derived\.by\(/);
  assert.equal(run(code, 'const store = make(); console.log(store.before, store.total);'), '2 13');
});

test('runes stay in the declarations and the functions that they are written in', () => {
  const source = `
    /** @inline */ function counter() { let count = $state(0); return () => ++count; }
    /** @inline */ const later = (value) => () => value;
    /** @inline */ function pair(n) { for (; n < 2; n++); return { n, twice: n * 2 }; }
    export function make() {
      let size = $state(pair(0).n);
      const { twice } = $derived(pair(size));
      const first = later(twice);
      size = 5;
      return [counter()(), first(), twice];
    }`;
  const result = transform(source, [preset], { filename });
  assert.deepEqual(skipsOf(result), ['OTHER_TOOL']);
  assert.equal(run(result.code, 'console.log(make());'), '[ 1, 4, 10 ]');
});
