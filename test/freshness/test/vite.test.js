const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { babel } = require('@rollup/plugin-babel');
const { createProject, eventually, fromCheckout, inlined } = require('../project');

const inlineSources = fromCheckout('babel-preset-inline/rollup');

async function expectFreshDevServer(project) {
  const { createServer } = await import('vite');
  const server = await createServer({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false },
    plugins: [inlineSources(), babel({ cwd: project.root, babelHelpers: 'bundled' })],
  });
  project.closers.push(() => server.close());

  const output = async () => (await server.transformRequest('/src/main.js')).code;
  assert.match(await output(), inlined(111));
  await eventually(output, inlined(222), () => project.setFactor(222));
}

test("Vite's dev server compiles the importer again", (t) => expectFreshDevServer(createProject(t)));

test('also when the importer still imports the source', (t) => {
  const main = "import { scale } from '../lib/scale.js';\nconsole.log(scale(process.pid), scale);\n";
  return expectFreshDevServer(createProject(t, { 'src/main.js': main }));
});

test('a Babel plugin for Vite that names no caller still needs the companion plugin', (t) => {
  const config = `
    const react = require(${JSON.stringify(require.resolve('@vitejs/plugin-react'))}).default;
    module.exports = {
      plugins: [react({ babel: { configFile: true } })],
      build: { minify: false, lib: { entry: 'src/main.js', formats: ['es'], fileName: () => 'main.js' } },
    };`;
  const project = createProject(t, { 'vite.config.cjs': config });
  const vite = path.join(path.dirname(require.resolve('vite/package.json')), 'bin', 'vite.js');
  execFileSync(process.execPath, [vite, 'build'], { cwd: project.root, stdio: 'pipe' });
  assert.match(project.read('dist/main.js'), /scale\(process\.pid\)/);
});
