const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, version } = require('../../package.json');
const { temporaryFolders } = require('../support/folders');

const CLI = path.join(__dirname, '../..', bin['babel-inline']);
const PRESET = require.resolve('babel-preset-inline');
const ESCAPE = '\x1b[';

const CLEAN = `/* @inline */
const twice = (n) => n * 2;
/* @inline */
export const idle = () => 0;
export const a = twice(globalThis.x);
export const b = twice(globalThis.y);
`;

const SKIPPED = `/* @inline */
async function later() {}
export const promise = later();
`;

// Stands in for a terminal on both streams.
const TERMINAL = `for (const stream of [process.stdout, process.stderr]) {
  Object.assign(stream, { isTTY: true, hasColors: require('node:tty').WriteStream.prototype.hasColors });
}`;

const makeFolder = temporaryFolders();

function project(files) {
  const cwd = makeFolder({
    'babel.config.json': { presets: [PRESET] },
    'src/clean.js': CLEAN,
    'src/skipped.js': SKIPPED,
    'terminal.cjs': TERMINAL,
    ...files,
  });
  const run = (args, env) => {
    const options = { cwd, encoding: 'utf8', env: { TERM: 'xterm-256color', ...env } };
    return spawnSync(process.execPath, [CLI, ...args], options);
  };
  const explain = (...args) => run(['explain', ...args]);
  return { cwd, run, explain, report: (...args) => JSON.parse(explain(...args, '--json').stdout) };
}

describe('the report', () => {
  test('lists each marked function, called or not', () => {
    const { stdout, stderr, status } = project().explain('src/clean.js');
    expect(stdout).toContain('twice (marked on line 2): 2 inlined, 0 skipped\n    inlined on lines 5, 6\n');
    expect(stdout).toContain('idle (marked on line 4): no calls in this file');
    expect(stdout).toMatch(/^1 file: 2 inlined, 0 skipped, \d+ -> \d+ bytes \(-\d+\)\n$/m);
    expect([stderr, status]).toEqual(['', 0]);
  });

  test('shows a skip with its place, code and frame, though it would fail a build', () => {
    const { explain, report } = project();
    const { stdout, stderr, status } = explain('src/skipped.js');
    const [skip] = report('src/skipped.js').files[0].items[0].skipped;
    expect(stdout).toContain(` at ${path.join('src', 'skipped.js')}:3:24`);
    expect(stdout).toContain(skip.code);
    expect(stdout).toContain('> 3 | export const promise = later();');
    expect([stderr, status]).toEqual(['', 0]);
  });

  test('covers loops, constants and functions from other files', () => {
    const { report } = project({
      'babel.config.json': { presets: [[PRESET, { sources: ['src/lib.js'] }]] },
      'src/lib.js': 'export const STEP = 3;\n/* @inline */\nexport const half = (n) => n / 2;',
      'src/use.js': "import { half, STEP } from './lib.js';\nexport default nofn.map(list, (n) => half(n) + STEP);",
    });
    const counts = report('src/use.js').files[0].items.map((item) => [item.name, item.inlined.length]);
    expect(Object.fromEntries(counts)).toEqual({ 'nofn.map': 1, half: 1, STEP: 1 });
  });

  test('as JSON has places and sizes in bytes, whatever the config prints', () => {
    const { report } = project({
      'noisy.config.js': `console.log('hello'); module.exports = { presets: [${JSON.stringify(PRESET)}] };`,
      'one.js': "const __INLINE__e = () => 'é';\nlog(__INLINE__e());",
    });
    const size = { before: 51, after: 10 };
    const item = {
      plugin: 'inline-functions',
      name: '__INLINE__e',
      marks: [{ line: 1, column: expect.any(Number) }],
      inlined: [{ line: 2, column: 4 }],
      skipped: [],
    };
    expect(report('one.js', '--config-file', 'noisy.config.js')).toEqual({
      files: [{ file: 'one.js', status: 'explained', items: [item], size }],
      summary: { files: 1, failed: 0, inlined: 1, skipped: 0, size },
    });
  });

  test('with --diff shows the inlining, and not what the rest of the config does', () => {
    const { explain } = project({
      'babel.config.json': { presets: [PRESET, require.resolve('@babel/preset-typescript')] },
      'one.ts': 'const __INLINE__next = (n: number) => n + 1;\nlet kept: string;\nlog(__INLINE__next(count));',
    });
    expect(explain('one.ts', '--diff').stdout).toContain(
      '-const __INLINE__next = n => n + 1;\n let kept;\n-log(__INLINE__next(count));\n+log(count + 1);\n',
    );
  });

  test('leaves the folder as it was', () => {
    const { cwd, explain } = project();
    const state = () =>
      fs.readdirSync(cwd, { recursive: true }).map((file) => [file, fs.statSync(path.join(cwd, file)).mtimeMs]);
    const before = state();
    expect(explain('src', '--diff').status).toBe(0);
    expect(state()).toEqual(before);
  });
});

test('--check fails on a skip, and only then', () => {
  const { explain } = project();
  expect(explain('src/clean.js', '--check').status).toBe(0);
  expect(explain('src', '--check').status).toBe(1);
});

test('--check lets pass what @flatten leaves, and lists it', () => {
  const { explain } = project({ 'flat.js': '/** @flatten */\nexport const go = (report) => report(1);' });
  expect(explain('flat.js', '--check')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('[UNKNOWN_TARGET]'),
  });
});

describe('the files', () => {
  test('come from folders, globs and exclusions, each once', () => {
    const { report } = project({
      'src/notes.md': '#',
      'src/types.d.ts': '',
      'src/a.test.js': '',
      'src/node_modules/other/index.js': '',
      'pages/[id].js': '',
      'pages/i.js': '',
    });
    const { files } = report('src', 'src/*.js', '!**/*.test.js', 'pages/[id].js');
    expect(files.map(({ file }) => file)).toEqual(
      ['src/clean.js', 'src/skipped.js', 'pages/[id].js'].map((file) => path.normalize(file)),
    );
  });

  test('that are missing or do not parse get a plain message, and the rest go on', () => {
    const { stdout, stderr, status } = project({ 'broken.js': `let 1;${'next();'.repeat(1000)}` }).explain(
      'gone.js',
      'none/*.js',
      'broken.js',
      'src/clean.js',
    );
    expect(stderr).toContain('gone.js: error: No such file or folder.');
    expect(stderr).toContain('none/*.js: error: No JavaScript or TypeScript file matches.');
    expect(stderr).toMatch(/^broken\.js: error: \w.*\(1:\d\)\n\n> 1 \| let 1;/m);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(stderr.length).toBeLessThan(1000);
    expect(stdout).toContain('1 file: 2 inlined, 0 skipped, 3 errors');
    expect(status).toBe(2);
  });
});

describe("the user's config", () => {
  test('counts with its environments, .babelrc files and ignore list', () => {
    const { report } = project({
      'babel.config.json': { ignore: ['src/skipped.js'] },
      'src/.babelrc': { env: { production: { presets: [PRESET] } } },
    });
    const statuses = (...flags) => report('src', ...flags).files.map((file) => file.status);
    expect(statuses()).toEqual(['unconfigured', 'ignored']);
    expect(statuses('--env-name', 'production')).toEqual(['explained', 'ignored']);
  });

  test('must run a plugin of ours, on a file with nothing to inline too', () => {
    const { explain } = project({ 'empty.json': {}, 'plain.js': 'log(1);' });
    expect(explain('plain.js', '--check').status).toBe(0);
    const { stderr, status } = explain('src', '--check', '--config-file', 'empty.json');
    expect([stderr, status]).toEqual([expect.stringContaining('add "presets": ["inline"]'), 2]);
  });

  test('need not enable the syntax that a file name stands for', () => {
    const { report } = project({ 'view.tsx': 'const __INLINE__row = (n: number) => <li>{n}</li>;\n__INLINE__row(1);' });
    expect(report('view.tsx').summary).toMatchObject({ failed: 0, inlined: 1 });
  });

  test('that does not parse is named once, with the place', () => {
    const { cwd, explain } = project({ 'broken.config.js': '\nmodule.exports = {;' });
    const { stderr, status } = explain('src', '--config-file', 'broken.config.js');
    expect(stderr.match(/does not load/g)).toHaveLength(1);
    expect([stderr, status]).toEqual([expect.stringContaining(`${path.join(cwd, 'broken.config.js')}:2`), 2]);
  });

  test('with a wrong option gets the cause and no stack', () => {
    const { explain } = project({ 'babel.config.json': { presets: [[PRESET, { onskip: 'warn' }]] } });
    const { stderr, status } = explain('src/clean.js');
    expect([stderr, status]).toEqual([expect.stringMatching(/onskip.*onSkip/s), 2]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('the output', () => {
  const onTerminal = { NODE_OPTIONS: '--require ./terminal.cjs' };

  test('has colour on a terminal only', () => {
    const { run } = project();
    expect(run(['explain', 'src'], onTerminal).stdout).toContain(ESCAPE);
    expect(run(['explain', 'src'], { ...onTerminal, NO_COLOR: '1' }).stdout).not.toContain(ESCAPE);
    expect(run(['explain', 'src'], { CI: 'true' }).stdout).not.toContain(ESCAPE);
  });

  test('has progress on a long run, apart from the report', () => {
    // Moves the clock on by a minute for each file compiled.
    const slow = `
      let now = 0;
      performance.now = () => now;
      module.exports = { presets: [${JSON.stringify(PRESET)}], plugins: [() => ({ pre() { now += 60000; } })] };`;
    const { run } = project({ 'slow.config.js': slow });
    const args = ['explain', 'src', '--json', '--config-file', 'slow.config.js'];
    expect(run(args).stderr).toBe('Explained 1 of 2 files\nExplained 2 of 2 files\n');

    const { stdout, stderr } = run(args, onTerminal);
    expect(stderr.split(`\r${ESCAPE}K`)).toEqual(['', 'Explained 1 of 2 files', 'Explained 2 of 2 files', '']);
    expect(JSON.parse(stdout).summary.files).toBe(2);
  });
});

describe('the command line', () => {
  test('has --help and --version', () => {
    const { run } = project();
    expect(run(['explain', '--help'])).toMatchObject({
      stdout: expect.stringMatching(/--diff.*--json.*--check/s),
      status: 0,
    });
    expect(run(['--version']).stdout).toBe(`${version}\n`);
  });

  test.each([
    [[], 'Usage: babel-inline'],
    [['explain'], 'or name the files to explain'],
    [['explain', 'src', '--dif'], 'Did you mean --diff?'],
    [['explain', 'src', '!src'], 'leave no file'],
    [['explain', 'src', '--config-file', 'gone.json'], 'The config file gone.json does not exist.'],
  ])('refuses %j', (args, message) => {
    expect(project().run(args)).toMatchObject({ stderr: expect.stringContaining(message), stdout: '', status: 2 });
  });
});

test('the report in the manual is the real one', () => {
  const page = fs.readFileSync(path.join(__dirname, '../../docs/explain.md'), 'utf8');
  const [, source, report] = page.match(/```js\n([^]*?)```\n\n```text\n([^]*?)```/);
  const { stdout } = project({ 'src/stats.js': source }).explain('src/stats.js');
  expect(stdout.replaceAll(path.sep, '/')).toBe(report);
});
