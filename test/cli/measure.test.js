// No test here depends on how long anything takes. The programs are shell scripts, which start fastest.
const { spawn, spawnSync } = require('node:child_process');
const events = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { globSync } = require('tinyglobby');
const { bin } = require('../../package.json');
const { temporaryFolders } = require('../support/folders');

const CLI = path.join(__dirname, '../..', bin['babel-inline']);
/** Writes `off` or `inlined`. */
const BUILD = 'mkdir -p dist; echo ${BABEL_INLINE:-inlined} > dist/app.js';
/** Fails unless the file holds the build that this run is for. */
const checks = (file) => `test "$(cat ${file})" = \${BABEL_INLINE:-inlined}`;

const makeFolder = temporaryFolders();

function project(files) {
  const cwd = makeFolder(files);
  const env = { ...process.env, TMPDIR: makeFolder() };
  const argsOf = (build, command, flags) => [
    ...[CLI, 'measure', '--rounds', '8', ...flags],
    ...(build ? ['--build', build] : []),
    ...['--', ...[command].flat()],
  ];
  const run = (build, command, ...flags) =>
    spawnSync(process.execPath, argsOf(build, command, flags), { cwd, env, encoding: 'utf8', maxBuffer: 1e8 });
  return {
    cwd,
    env,
    run,
    json: (build, command, ...flags) => JSON.parse(run(build, command, '--json', ...flags).stdout),
    start: (build, command) => spawn(process.execPath, argsOf(build, command, []), { cwd, env, stdio: 'ignore' }),
    files: () =>
      Object.fromEntries(
        globSync('**', { cwd, dot: true }).map((file) => [file, fs.readFileSync(path.join(cwd, file), 'utf8').trim()]),
      ),
  };
}

test('a real build is measured with the build script, and left inlined', () => {
  const { run, files } = project({
    'package.json': { scripts: { build: 'node build.js' } },
    'build.js': `const { code } = require(${JSON.stringify(require.resolve('@babel/core'))}).transformFileSync('app.js', {
      presets: [${JSON.stringify(require.resolve('babel-preset-inline'))}],
    });
    require('node:fs').writeFileSync('out.js', code);`,
    'app.js': '/** @inline */\nconst twice = (n) => n * 2;\nconsole.log(twice(process.argv.length));\nexport {};',
  });
  const { status, stdout, stderr } = run(undefined, 'grep -c console out.js');
  expect(stderr).toContain('Building without inlining: npm run build\nBuilding with inlining: npm run build\n');
  expect(stdout).toMatch(/^Time {4}.+ the time \(99% confidence interval: [\d.]+ to [\d.]+\)\n.* 16 runs each$/m);
  expect(stdout).toMatch(/^Size {4}0\.\d\d of the size\n.* bytes with it\nOutput {2}the same\n$/m);
  expect(status).toBe(0);
  expect(files()['out.js']).not.toContain('twice');
});

test('each run finds its own build, in rounds of A B B A', () => {
  const { json, files, env } = project({ 'dist/mine.txt': 'mine' });
  env.BABEL_INLINE = 'off';
  const report = json(BUILD, 'cat dist/app.js >> runs.log');
  expect(report).toMatchObject({ status: 'same', size: { plain: 4, inlined: 8, ratio: 2 }, warnings: [] });
  expect(report.time).toMatchObject({ confidence: 0.99, rounds: 8, milliseconds: { plain: { length: 16 } } });
  const { 'runs.log': runs, ...rest } = files();
  expect(runs.replace(/(.).*\n?/g, '$1')).toMatch(/^io(oiio|iooi){8}$/);
  expect(rest).toEqual({ 'dist/app.js': 'inlined', 'dist/mine.txt': 'mine' });
  expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
});

describe('output that is shared', () => {
  const HASHED = 'v=${BABEL_INLINE:-inlined}; mkdir -p dist/$v; echo $v > dist/app-${v}000000.js; echo $v > dist/$v/id';

  test('with hashed names, from a build that cleans up', () => {
    const { json, files, cwd } = project();
    const report = json(`rm -rf dist; ${HASHED}`, checks('dist/app-*.js'));
    expect(report).toMatchObject({ status: 'same', size: { plain: 4, inlined: 8 } });
    expect(files()).toEqual({ 'dist/app-inlined000000.js': 'inlined', 'dist/inlined/id': 'inlined' });
    expect(fs.readdirSync(path.join(cwd, 'dist'))).toEqual(['app-inlined000000.js', 'inlined']);
  });

  test('with hashed names and a manifest, from a build that does not', () => {
    const build = `${HASHED}; echo dist/app-\${v}000000.js > dist/entry; test -f dist/lib.js || echo 1 > dist/lib.js`;
    const report = project().json(build, checks('$(cat dist/entry)'));
    expect(report).toMatchObject({ status: 'same', size: { plain: 6, inlined: 10 } });
  });

  test('from a build that skips what is up to date', () => {
    const { json } = project({ 'dist/app.js': 'off\n' });
    expect(json(`${checks('dist/app.js')} || { ${BUILD}; }`, checks('dist/app.js')).status).toBe('same');
  });

  test('that is an executable', () => {
    const build = 'printf "#!/bin/sh\\ntest x\\$BABEL_INLINE = x$BABEL_INLINE" > app; chmod +x app';
    expect(project().json(build, './app')).toMatchObject({ status: 'same', warnings: [] });
  });

  test('that the program writes to as well', () => {
    const { json, files } = project();
    expect(json(`${BUILD}; cp dist/app.js dist/trace`, 'echo ran > dist/trace').status).toBe('same');
    expect(files()).toEqual({ 'dist/app.js': 'inlined', 'dist/trace': 'ran' });
  });
});

describe("the user's files", () => {
  test('are not moved when they were saved during a build', () => {
    const { json, files } = project({ 'src/a.js': 'old', 'data/db': '', 'build.log': '' });
    const saves = 'echo x >> data/db; echo x >> build.log; test $BABEL_INLINE || echo new > src/b.js';
    const report = json(`${BUILD}; ${saves}`, 'cat data/db build.log src/b.js');
    expect(report.status).toBe('same');
    expect(files()).toMatchObject({ 'src/a.js': 'old', 'src/b.js': 'new', 'data/db': 'x\nx', 'build.log': 'x\nx' });
  });

  test('are not overwritten when they are saved during a run', () => {
    const { run, files } = project();
    const { status, stderr } = run(BUILD, 'test -z "$BABEL_INLINE" || echo edited > dist/app.js');
    expect([status, stderr]).toEqual([2, expect.stringContaining('dist/app.js was changed while')]);
    expect(files()).toEqual({ 'dist/app.js': 'edited', '.babel-inline-measure/dist/app.js.inlined': 'inlined' });
    expect(run(BUILD, 'true').stderr).toContain('.babel-inline-measure is in use by another');
  });

  test.each([
    ['SIGINT', ''],
    ['SIGTERM', 'trap "" TERM;'],
    ['SIGHUP', ''],
  ])('are put back on %s, and the program is ended', async (signal, trap) => {
    const { start, files, cwd, env } = project();
    const child = start(BUILD, `${trap} test -z "$BABEL_INLINE" || { touch waiting; sleep 600; }`);
    while (!fs.existsSync(path.join(cwd, 'waiting'))) await sleep(20);
    expect(files()['dist/app.js']).toBe('off');
    child.kill(signal);
    expect(await events.once(child, 'exit')).toEqual([null, signal]);
    expect(files()).toEqual({ 'dist/app.js': 'inlined', waiting: '' });
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
  });
});

describe('bad news', () => {
  test.each([
    ['cat dist/app.js', 'standard output'],
    ['cat dist/app.js >&2', 'standard error'],
  ])('different output from `%s`', (command, stream) => {
    const { status, stdout } = project().run(BUILD, command);
    expect(stdout).toContain(`THE TWO BUILDS PRINT DIFFERENT OUTPUT, first on line 1 of ${stream}`);
    expect(stdout).toMatch(/without inlining: "off\\n"\n +with inlining: +"inlined\\n"/);
    expect(status).toBe(1);
  });

  test('a difference at the start of a long output', () => {
    expect(project().json(BUILD, 'head -c 2 dist/app.js; seq 200000').status).toBe('different');
  });

  test.each([
    [BUILD, 'test $BABEL_INLINE || { echo why >&2; exit 3; }', 1, 'PROGRAM FAILS WITH INLINING, with exit status 3'],
    [BUILD, 'echo why; kill -KILL $$', 2, 'PROGRAM FAILS WITHOUT INLINING, by SIGKILL'],
    ['echo why; test $BABEL_INLINE', 'true', 1, 'BUILD FAILS WITH INLINING'],
    ['echo why; false', 'true', 2, 'BUILD FAILS WITHOUT INLINING'],
  ])('a failure: %s, then %s', (build, command, expectedStatus, words) => {
    const { status, stdout, stderr } = project().run(build, command, '--json');
    expect([status, JSON.parse(stdout).status]).toEqual([expectedStatus, 'failed']);
    expect(stderr).toMatch(new RegExp(`${words}.*\n  why\n$`));
  });

  test.each([
    [undefined, 'true', 'No build was run'],
    ['true', 'true', 'The build wrote no code'],
    ['echo 1 > app.js', 'true', 'Both builds wrote the same code'],
    [BUILD, 'echo process $$', 'changes from run to run on one line'],
  ])('a warning: %s, then %s', (build, command, words) => {
    expect(project().json(build, command)).toMatchObject({
      status: 'same',
      warnings: [expect.stringContaining(words)],
    });
  });

  test.each([
    [['no-such-program'], [], 'Cannot run `no-such-program`: there is no such program.'],
    [[], [], "missing required argument 'command'"],
    [[''], [], 'A command cannot be empty.'],
    [['true'], ['--rounds', '3'], 'It must be from 8 to 1000.'],
  ])('a wrong command: %j %j', (command, flags, words) => {
    const { status, stderr } = project().run(undefined, command, ...flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
  });
});

test('--no-build leaves the build script alone, and still sets the switch', () => {
  const { json } = project({ 'package.json': { scripts: { build: 'false' } } });
  expect(json(undefined, 'echo "[$BABEL_INLINE]"', '--no-build').difference).toMatchObject({ plain: '[off]\n' });
});

test('a long measurement shows its progress', () => {
  expect(project().run(undefined, 'sleep 0.08').stderr).toMatch(/^Round \d of 8, about \d+ s left$/m);
});
