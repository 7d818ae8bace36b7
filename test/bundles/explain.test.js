// Under Metro, the summary line and `explain` tell what the link step did with a profile.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { writeFiles } = require('../support/folders');

const CLI = path.join(__dirname, '../../packages/preset/dist/cli.js');
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-explain-')));
after(() => fs.rmSync(root, { recursive: true }));

const KIT = `function depth(n) {
  return n > 0 ? depth(n - 1) + 1 : 0;
}
exports.fold = function (step) {
  let total = depth(1000); /*
    ${'A comment is no part of the size. '.repeat(100)} */
  for (let i = 0; i < 3000; i++) total = step(total, i);
  return total;
};
`;
const folder = writeFiles(path.join(root, 'app'), {
  'metro.config.js': "const { withInline } = require('babel-preset-inline/metro');\nmodule.exports = withInline({});",
  'node_modules/kit/package.json': { name: 'kit' },
  'node_modules/kit/index.js': KIT,
  'src/main.js': `import { fold } from 'kit';
import { later } from './later';
const step = (total, n) => (total + n) % 7;
function run() {
  for (let i = 0; i < 500; i++) later();
  return fold(step);
}
console.log(run());
`,
  'src/later.js': 'export function later() {\n  return () => 1;\n}\n',
});

const node = (args, env) =>
  spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env } });
const hosts = JSON.stringify(require.resolve('./mapping-hosts'));
const build = (host, env) => node(['-e', `require(${hosts}).MAPPING_HOSTS['${host}'](process.cwd(), 'out', {})`], env);
const explain = () => JSON.parse(node([CLI, 'explain', '--json']).stdout).profile;

test('explain reads what the last release build did, unless that is out of date', () => {
  assert.equal(build('Metro', { BABEL_INLINE: 'record' }).status, 0);
  assert.equal(node([CLI, 'record', '--', 'node', 'out/main.js']).status, 0);
  assert.match(node([CLI, 'explain']).stdout, /Make a release build first/);
  assert.equal(node([CLI, 'explain', '--html']).status, 2);

  const cache = path.join(folder, 'node_modules/.cache');
  fs.writeFileSync(cache, 'a file, so the report cannot be saved');
  assert.equal(build('Metro').status, 0);
  fs.rmSync(cache);

  for (const host of ['Metro', 'Metro with its minifier']) {
    const { stderr } = build(host);
    const { calls, bytes } = explain();
    assert.ok(bytes > 0);
    assert.ok(JSON.parse(node([CLI, 'explain', '--check', '--json']).stdout).files.length > 0);
    assert.match(node([CLI, 'explain']).stdout, /^inline\.profile\.json: /);
    assert.ok(
      stderr.includes(`1 call inlined (1 guarded), 0 constants, 0 marked calls stayed, +${bytes} bytes`),
      stderr,
    );
    assert.deepEqual(
      calls.slice(0, 3).map(({ name, line, count, status, code }) => [name, line, count, code ?? status]),
      [
        ['step', 7, 3000, 'inlined'],
        ['depth', 2, 1000, 'RECURSIVE'],
        ['later', 5, 500, 'UNSUPPORTED_BODY'],
      ],
    );
  }

  writeFiles(folder, { 'node_modules/kit/index.js': `\n${KIT}` });
  assert.match(explain().message, /index\.js has changed since the last release build/);
  fs.appendFileSync(path.join(folder, 'inline.profile.json'), '\n');
  assert.match(explain().message, /^inline\.profile\.json has changed/);
});
