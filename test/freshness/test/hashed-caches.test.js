// babel-jest and @babel/register key their caches on the options, so these hold a fingerprint.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { MODES, PRESET, SOURCES, createProject, fromCheckout, inlined } = require('../project');

const IMPORTER = `import { scale } from '../lib/scale.js';
console.log(String(() => scale(process.pid)));
globalThis.test?.('loads', () => {});
`;

const HOSTS = {
  'babel-jest': () => [fromCheckout.resolve('jest/bin/jest'), '--cacheDirectory=cache', '--testRegex=main'],
  '@babel/register': () => ['--require', require.resolve('@babel/register'), 'src/main.js'],
};

function setUp(t, host, fingerprint, main = IMPORTER) {
  const config = `
    const { fingerprint } = require(${JSON.stringify(PRESET)});
    const sources = ${JSON.stringify(SOURCES)};
    module.exports = {
      presets: [[${JSON.stringify(PRESET)}, { sources, fingerprint: ${fingerprint} }]],
      plugins: [${JSON.stringify(fromCheckout.resolve('@babel/plugin-transform-modules-commonjs'))}],
    };`;
  const project = createProject(t, { 'babel.config.js': config, 'src/main.js': main });
  fs.rmSync(project.path('babel.config.json'));
  const env = { ...process.env, BABEL_CACHE_PATH: project.path('cache.json') };

  function run(mode = 'on') {
    env.BABEL_INLINE = mode;
    const result = spawnSync(process.execPath, HOSTS[host](), { cwd: project.root, env, encoding: 'utf8' });
    assert.equal(result.status, 0, result.stderr);
    return result.stdout + result.stderr;
  }
  return { project, run };
}

for (const host of Object.keys(HOSTS)) {
  test(`${host} sees an edit through its cache`, (t) => {
    const { project, run } = setUp(t, host, 'fingerprint(sources)');
    assert.match(run(), inlined(111));
    assert.ok(fs.readdirSync(project.root).some((name) => name.startsWith('cache')));

    project.setFactor(222);
    assert.match(run(), inlined(222));
  });

  test(`${host} sees BABEL_INLINE through its cache, without a fingerprint too`, (t) => {
    const main = IMPORTER.replace(/import .*/, '/** @inline */ const scale = (n) => n * 111;');
    const { run } = setUp(t, host, 'undefined', main);
    assert.deepEqual(
      MODES.map((mode) => inlined(111).test(run(mode))),
      [true, false, true],
    );
  });

  test(`${host} without a fingerprint keeps the call, says why and passes`, (t) => {
    const output = setUp(t, host, 'undefined').run();
    assert.doesNotMatch(output, inlined(111));
    assert.match(output, /Set the option "fingerprint"/);
  });
}
