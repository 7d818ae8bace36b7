const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { promisify } = require('node:util');
const webpack = require('webpack');
const { MODES, createProject, eventually, inlined } = require('../project');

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

test("babel-loader's cache sees BABEL_INLINE, and is still used", (t) => {
  const project = createProject(t);
  const config = JSON.stringify(configOf(project)).replace('"test":{},', '');
  project.write('build.js', `require(${JSON.stringify(require.resolve('webpack'))})(${config}, () => {});`);
  const isInlined = (mode) => {
    execFileSync(process.execPath, ['build.js'], { cwd: project.root, env: { ...process.env, BABEL_INLINE: mode } });
    return inlined(111).test(project.read('out/main.js'));
  };
  assert.deepEqual(MODES.map(isInlined), [true, false, true]);

  const written = () =>
    fs.readdirSync(project.path('cache')).map((name) => fs.statSync(project.path(`cache/${name}`)).mtimeMs);
  const before = written();
  assert.ok(isInlined('on'));
  assert.deepEqual(written(), before);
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
