const assert = require('node:assert/strict');
const { test } = require('node:test');
const { babel } = require('@rollup/plugin-babel');
const { rollup, watch } = require('rollup');
const { createProject, eventually, fromCheckout, inlined } = require('../project');

const inlineSources = fromCheckout('babel-preset-inline/rollup');

function configOf(project, companions) {
  return {
    input: project.path('src/main.js'),
    output: { file: project.path('out/main.js') },
    plugins: [...companions, babel({ cwd: project.root, babelHelpers: 'bundled' })],
  };
}

async function build(config) {
  const bundle = await rollup(config);
  const { output } = await bundle.generate({});
  await bundle.close();
  return { code: output[0].code, cache: bundle.cache };
}

test('rollup --watch compiles the importer again', async (t) => {
  const project = createProject(t);
  const watcher = watch(configOf(project, [inlineSources()]));
  project.closers.push(() => watcher.close());

  const output = () => project.read('out/main.js');
  await eventually(output, inlined(111));
  await eventually(output, inlined(222), () => project.setFactor(222));
});

test('a cache handed from one build to the next does not outlive an edit', async (t) => {
  const project = createProject(t);
  const first = await build(configOf(project, [inlineSources()]));
  assert.match(first.code, inlined(111));

  project.setFactor(222);
  const second = await build({ ...configOf(project, [inlineSources()]), cache: first.cache });
  assert.match(second.code, inlined(222));
});

test('without the companion plugin the call stays, and a warning says what to add', async (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  const { code } = await build(configOf(createProject(t), []));
  assert.match(code, /scale\(process\.pid\)/);
  assert.match(warn.mock.calls[0].arguments[0], /babel-preset-inline\/rollup/);
});
