const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const webpack = require('webpack');
const { fromCheckout, node, project } = require('../support');

const { inline } = fromCheckout('babel-preset-inline/webpack');

const FILES = {
  'legacy.js': "console.log('legacy'); module.exports = () => 'called'; module.exports.deep = { 'a-b': 7 };",
  'modern.js': `console.log('modern');
    /** @inline */ export const twice = (n) => n * 2;
    export const nested = { value: 5 };
    export default 'default';`,
  'unused.js': "console.log('never');",
  'first.js': "console.log('first');",
  'common.js': "console.log('common', $(), twice(2), deep, modern.default, fallback); module.exports = 1;",
  'main.js': `import './first.js';
    import './common.js';
    const shadowed = ($) => $;
    console.log($(), typeof $, shadowed(1), { deep }, twice(4), value, fallback, Object.keys(modern).sort(), app.legacy());`,
};

const provisions = (at) => ({
  $: at('legacy.js'),
  'app.legacy': at('legacy.js'),
  deep: [at('legacy.js'), 'deep', 'a-b'],
  modern: at('modern.js'),
  twice: [at('modern.js'), 'twice'],
  value: [at('modern.js'), 'nested', 'value'],
  fallback: [at('modern.js'), 'default'],
  unused: at('unused.js'),
});

test("provided names have the values, and their modules the order, that webpack's ProvidePlugin gives them", async () => {
  const root = project(FILES);
  const run = async (plugin) => {
    const output = { path: path.join(root, 'dist') };
    const stats = await promisify(webpack)({
      mode: 'none',
      context: root,
      entry: './main.js',
      output,
      plugins: [plugin],
    });
    assert.deepEqual(stats.compilation.errors, []);
    return node(root, 'dist/main.js').split('\n');
  };
  const theirs = await run(new webpack.ProvidePlugin(provisions((name) => path.join(root, name))));
  const ours = await run(inline({ consts: { provide: provisions((name) => `./${name}`) } }));
  assert.ok(theirs.includes('common called 4 7 default default'));
  assert.deepEqual(ours, theirs);
});
