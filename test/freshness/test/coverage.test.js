// What Jest's two kinds of coverage say of a helper in another file.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { PRESET, SOURCES, createProject, fromCheckout } = require('../project');

const FILES = {
  'lib/scale.js':
    '/** @inline */\nexport function scale(n) {\n  if (n < 0) {\n    return 0;\n  }\n  return n * 2;\n}\n',
  'src/main.js': "import { scale } from '../lib/scale.js';\ntest('scales', () => void scale(process.pid));",
  'babel.config.js': `const preset = ${JSON.stringify(PRESET)}, sources = ${JSON.stringify(SOURCES)};
    module.exports = {
      presets: process.env.PLAIN ? [] : [[preset, { sources, fingerprint: require(preset).fingerprint(sources) }]],
      plugins: [${JSON.stringify(fromCheckout.resolve('@babel/plugin-transform-modules-commonjs'))}],
    };`,
};

for (const provider of ['babel', 'v8']) {
  test(`Jest's coverage with ${provider} is wrong for an inlined helper, and right with BABEL_INLINE=off`, (t) => {
    const project = createProject(t, FILES);
    fs.rmSync(project.path('babel.config.json'));
    const covered = (variables) => {
      const flags = `--cacheDirectory=cache --testRegex=main --coverage --coverageProvider=${provider} --coverageReporters=json-summary --collectCoverageFrom=lib/*.js`;
      const options = { cwd: project.root, env: { ...process.env, ...variables }, stdio: 'pipe' };
      execFileSync(process.execPath, [fromCheckout.resolve('jest/bin/jest'), ...flags.split(' ')], options);
      return JSON.parse(project.read('coverage/coverage-summary.json')).total;
    };
    const plain = covered({ PLAIN: '1' });
    assert.notDeepEqual(covered({}), plain);
    assert.deepEqual(covered({ BABEL_INLINE: 'off' }), plain);
  });
}
