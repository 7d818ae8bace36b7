// `babel-inline record`, on programs that plain Babel builds and on the files of real profilers.
const { spawn, spawnSync } = require('node:child_process');
const events = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { temporaryFolders, writeFiles } = require('../support/folders');

const ROOT = path.join(__dirname, '..', '..');
const CLI = path.join(ROOT, 'packages/preset/dist/cli.js');
const SAMPLES = path.join(__dirname, 'samples');
const makeFolder = temporaryFolders();

const node = (cwd, args, env) =>
  spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { ...process.env, ...env } });
const record = (cwd, ...args) => node(cwd, [CLI, 'record', ...args]);
const textIn = (cwd, name = 'inline.profile.json') => fs.readFileSync(path.join(cwd, name), 'utf8');
const profileIn = (cwd, name) => JSON.parse(textIn(cwd, name));

const LIB = 'exports.add = function (a, b) {\n  return a + b;\n};\n';
const MAIN = `const { add } = require('./lib');
function sum(count) {
  let total = 0;
  for (let i = 0; i < count; i++) total = add(total, i);
  return total;
}
exports.total = sum(Number(process.argv[2]) || 100);
`;
const BUILD = `const fs = require('fs');
fs.mkdirSync('dist', { recursive: true });
for (const name of fs.readdirSync('src'))
  fs.writeFileSync('dist/' + name, require(${JSON.stringify(require.resolve('@babel/core'))}).transformFileSync('src/' + name).code);`;

const makeProject = (files) =>
  makeFolder({
    'babel.config.json': { presets: [path.join(ROOT, 'packages/preset/dist/index.js')] },
    'package.json': {},
    'build.js': BUILD,
    'src/lib.js': LIB,
    'src/main.js': MAIN,
    ...files,
  });
const addCall = (count, line = 1) => [count, { [`src/lib.js:${line}:14`]: count }];

describe('a command', () => {
  let cwd;
  beforeAll(() => {
    cwd = makeProject({ 'src/server.js': "require('./main'); setInterval(() => {}, 1000); console.log('up');" });
    node(cwd, ['build.js'], { BABEL_INLINE: 'record' });
  });

  test('that runs in a subfolder is pointed to the root', () => {
    const { stderr } = record(path.join(cwd, 'src'), '--', 'node', '../dist/main.js');
    expect(stderr).toContain("the project's root. If that is .., run this command there.");
  });

  test('is built and run, and its processes are summed', () => {
    const cwd = makeProject();
    const { stdout } = record(cwd, '--', 'node build.js && node dist/main.js 100 && node dist/main.js 20');
    expect(stdout).toBe('Wrote inline.profile.json: 1 hot call in 2 files. Build again to use it.\n');
    expect(textIn(cwd).replace(/"\w+"\]/g, '"…"]')).toBe(`{
  "version": 1,
  "calls": 120,
  "weight": 242,
  "files": {
    "src/lib.js": {
      "functions": {
        "1:14": 120
      },
      "calls": {},
      "lines": {
        "1": [0, "…"]
      }
    },
    "src/main.js": {
      "functions": {
        "2:0": 122
      },
      "calls": {
        "4:42": [120, { "src/lib.js:1:14": 120 }]
      },
      "lines": {
        "2": [0, "…"],
        "4": [2, "…"]
      }
    }
  }
}
`);
    node(cwd, ['build.js']);
    expect(textIn(cwd, 'dist/main.js') + textIn(cwd, 'dist/lib.js')).not.toMatch(/inlineProfile|recorder/);
  });

  test('merges with a weight, after an edit, and into another folder', () => {
    const own = makeFolder();
    fs.cpSync(cwd, own, { recursive: true });
    record(own, '--', 'node', 'dist/main.js', '10');
    writeFiles(own, { 'src/lib.js': `// Adds.\n${LIB}` });
    record(own, '--merge', '--weight', '2.5', '--', 'node', 'dist/main.js', '20');
    expect(profileIn(own).files['src/main.js'].calls).toEqual({ '4:42': addCall(60, 2) });
    record(own, '--out', 'src/p.json', '--from', 'inline.profile.json');
    expect(profileIn(own, 'src/p.json').files['main.js'].calls).toEqual({ '4:42': [60, { 'lib.js:2:14': 60 }] });
  });

  test('run by hand, a recording build leaves its counts for --from', () => {
    node(cwd, ['dist/main.js', '7']);
    const saved = fs.readdirSync(cwd).filter((name) => name.startsWith('inline-counts-'));
    record(cwd, '--out', 'by-hand.json', '--from', ...saved);
    expect(profileIn(cwd, 'by-hand.json').files['src/main.js'].calls).toEqual({ '4:42': addCall(7) });
  });

  test('a server is recorded until it is stopped', async () => {
    const child = spawn(process.execPath, [CLI, 'record', '--out', 'server.json', '--', 'node', 'dist/server.js'], {
      cwd,
    });
    await events.once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(await events.once(child, 'exit')).toEqual([0, null]);
    expect(profileIn(cwd, 'server.json').files['src/main.js'].calls).toEqual({ '4:42': addCall(100) });
  });

  test('Jest is recorded', () => {
    const cwd = makeProject({
      'package.json': {},
      'a.test.js':
        "jest.mock('os', () => ({ f: () => [1].map(String) }));\ntest('a', () => expect([require('./src/main').total, require('os').f()]).toEqual([4950, ['1']]));",
    });
    const { status } = record(cwd, '--', 'node', require.resolve('jest/bin/jest'), '-i', '--no-cache');
    expect(status).toBe(0);
    expect(profileIn(cwd).files['src/main.js'].calls).toEqual({ '4:42': addCall(100) });
  });

  test.each([
    [['--', 'node dist/main.js && exit 3'], 'The command failed (exit status 3)'],
    [['--', 'node', 'src/main.js'], 'No code that was built for recording ran'],
    [['--', 'no-such-program'], 'Cannot run `no-such-program`'],
    [[], 'Give either a command'],
    [['--from', 'missing.json'], 'missing.json'],
    [['--from', 'build.js'], 'The profile build.js is damaged'],
    [['--from', 'build.js'], 'Save the whole text'],
    [['--from', path.join(SAMPLES, 'chrome.cpuprofile')], 'needs its `--map`'],
    [['--from', path.join(SAMPLES, 'chrome.cpuprofile'), '--map', 'build.js'], 'build.js is not a source map'],
    [['--weight', '0', '--', 'node'], 'above 0'],
  ])('%j is refused', (args, message) => {
    const { status, stderr } = record(cwd, ...args);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(fs.existsSync(path.join(cwd, 'inline.profile.json'))).toBe(false);
  });
});

describe('a sampled profile', () => {
  // `forEach` calls `visit`, which therefore has a weight and no site.
  const EXPECTED = {
    stderr: '',
    sites: { '11:13': ['src/math.js:1:7'], '12:19': ['src/math.js:8:10'] },
    weighsVisit: true,
  };
  function convert(cwd, ...args) {
    const { stderr } = record(cwd, '--from', ...args);
    if (stderr) return { stderr };
    const { calls, functions } = profileIn(cwd).files['src/main.js'];
    const sites = Object.entries(calls).map(([at, [, targets]]) => [at, Object.keys(targets)]);
    return { stderr, sites: Object.fromEntries(sites), weighsVisit: functions['3:0'] > 0 };
  }
  const copyOfSamples = () => {
    const cwd = makeFolder({ 'package.json': { type: 'module' } });
    fs.cpSync(SAMPLES, cwd, { recursive: true });
    return cwd;
  };

  test.each([
    ['chrome.cpuprofile', 'app.js.map'],
    ['hermes-0.12.json', 'app.js.map'],
    ['hermes-v1.json', 'app.js.map'],
    ['hermes-v1.cpuprofile', 'app.js.map'],
    ['hermes-v1-bytecode.json', 'app.hbc.map'],
  ])('%s becomes sites in the source', (file, map) =>
    expect(convert(copyOfSamples(), file, '--map', map)).toEqual(EXPECTED),
  );

  test.each(['src/main.js', 'dist/app.js'])('so does that of Node, for %s', (entry) => {
    const cwd = copyOfSamples();
    const output = { outfile: 'dist/app.js', bundle: true, minify: true, sourcemap: true };
    require('esbuild').buildSync({ absWorkingDir: cwd, entryPoints: ['src/main.js'], ...output });
    node(cwd, ['--cpu-prof', '--cpu-prof-name=node.cpuprofile', '--no-opt', entry]);
    expect(convert(cwd, 'node.cpuprofile')).toEqual(EXPECTED);
  });
});
