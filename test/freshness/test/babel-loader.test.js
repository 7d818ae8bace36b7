const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { promisify } = require('node:util');
const webpack = require('webpack');
const { createProject, eventually, inlined } = require('../project');

function configOf(project) {
  const options = { cwd: project.root, cacheDirectory: project.path('cache') };
  return {
    mode: 'none',
    context: project.root,
    entry: './src/main.js',
    output: { path: project.path('out') },
    module: { rules: [{ test: /\.js$/, loader: require.resolve('babel-loader'), options }] },
  };
}

async function build(project) {
  const stats = await promisify(webpack)(configOf(project));
  assert.deepEqual(stats.compilation.errors, []);
  return project.read('out/main.js');
}

test("babel-loader's cache does not outlive an edit", async (t) => {
  const project = createProject(t);
  assert.match(await build(project), inlined(111));
  assert.notDeepEqual(fs.readdirSync(project.path('cache')), []);

  project.setFactor(222);
  assert.match(await build(project), inlined(222));
});

test('webpack --watch sees an edit of a source that is no longer in the bundle', async (t) => {
  const project = createProject(t);
  const watching = webpack(configOf(project)).watch({}, () => {});
  project.closers.push(() => new Promise((resolve) => watching.close(resolve)));

  const output = () => project.read('out/main.js');
  await eventually(output, inlined(111));
  assert.doesNotMatch(output(), /scale/);
  await eventually(output, inlined(222), () => project.setFactor(222));
});
