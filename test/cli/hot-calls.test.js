// What `explain` says of a profile. test/bundles/explain.test.js has the same under Metro.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { transformFileSync } = require('@babel/core');
const { bin } = require('../../package.json');
const { temporaryFolders, writeFiles } = require('../support/folders');

const CLI = path.join(__dirname, '../..', bin['babel-inline']);
const PRESET = require.resolve('babel-preset-inline');
const KIT = path.join('node_modules', 'kit', 'index.js');
const MAIN = path.join('src', 'main.js');

const FILES = {
  'babel.config.json': { presets: [PRESET] },
  'src/cold.js': 'exports.cold = 1;',
  [KIT]: `function step(total, n) {
  return (total * 31 + n) % 1009;
}
function depth(n) {
  return n > 0 ? depth(n - 1) + 1 : 0;
}
exports.fold = function (count) {
  let total = depth(3000);
  for (let i = 0; i < count; i++) total = step(total, i);
  return total;
};
`,
  [MAIN]: `const { fold } = require('kit');
const shape = { area(n) { return n * n; } };
function run(item) {
  let total = fold(4000);
  for (let i = 0; i < 2000; i++) total += item.area(i);
  for (let i = 0; i < 1000; i++) total += parseInt('<img src=x>' + i) || 0;
  return total;
}
console.log(run(shape));
`,
};

const makeFolder = temporaryFolders();
const cli = (cwd, ...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8' });
const profileOf = (cwd, ...args) => JSON.parse(cli(cwd, 'explain', '--json', ...args).stdout).profile;

/** A project with a profile of its own run. */
function recorded(files) {
  const all = { ...FILES, ...files };
  const cwd = makeFolder(all);
  process.env.BABEL_INLINE = 'record';
  try {
    for (const name of [KIT, MAIN])
      writeFiles(cwd, { [`out/${name}`]: transformFileSync(path.join(cwd, name), { cwd, sourceType: 'script' }).code });
  } finally {
    delete process.env.BABEL_INLINE;
  }
  expect(cli(cwd, 'record', '--', 'node', `out/${MAIN}`).status).toBe(0);
  return cwd;
}

const outcomes = ({ calls }) =>
  calls.filter(({ count }) => count > 1).map((call) => `${call.name} ${call.count} ${call.code ?? call.status}`);
const OUTCOMES = ['step 4000 inlined', 'depth 3000 RECURSIVE', 'item.area 2000 inlined', 'parseInt 1000 NO_SOURCE'];

test('lists the hot calls of the whole program, whichever files are named', () => {
  const cwd = recorded();
  const profile = profileOf(cwd, 'src/cold.js');
  expect(outcomes(profile)).toEqual(OUTCOMES);
  expect(profileOf(cwd)).toEqual(profile);
  expect(profile).toMatchObject({ file: 'inline.profile.json', status: 'explained', matches: 1, leftOut: [] });
  expect(profile.bytes).toBeGreaterThan(0);
  const [step, depth, area, builtIn] = profile.calls;
  expect(step).toMatchObject({ file: KIT, line: 9, column: 42, share: expect.closeTo(0.4) });
  expect([step.guarded, area.guarded]).toEqual([undefined, true]);
  expect(area.nodes).toBeGreaterThan(step.nodes);
  expect([depth.advice, builtIn.advice]).toEqual([undefined, 'It has no source to inline.']);

  const { stdout, status } = cli(cwd, 'explain', '--check');
  expect(stdout).toContain('2 hot calls inlined (60.0% of all calls made)');
  expect(stdout).toContain(`30.0%  depth  ${KIT}:5:18\n          [RECURSIVE] \`depth\` calls itself`);
  expect(status).toBe(0);
});

test('an adapter reaches the package too, with the profile that it names', () => {
  const cwd = recorded();
  fs.rmSync(path.join(cwd, 'babel.config.json'));
  fs.renameSync(path.join(cwd, 'inline.profile.json'), path.join(cwd, 'other.json'));
  writeFiles(cwd, {
    'build.mjs': "import inline from 'babel-preset-inline/esbuild'; inline({ profile: 'other.json' });",
  });
  expect(outcomes(profileOf(cwd))).toEqual(OUTCOMES);
});

test('a call that was chosen counts as inlined only if it is gone', () => {
  // In a module, only the method of a known class or object gets a guard.
  const main = FILES[MAIN].replace(/const shape.*/, 'const shape = (() => ({ area: (n) => n * n }))();');
  const cwd = recorded({ [MAIN]: main });
  fs.appendFileSync(path.join(cwd, MAIN), 'export {};');
  expect(transformFileSync(path.join(cwd, MAIN), { cwd }).code).toContain('total += item.area(i)');
  expect(outcomes(profileOf(cwd))).toContain('item.area 2000 UNKNOWN_TARGET');
});

test('a generator that needs a guard is listed as inlined', () => {
  const main = FILES[MAIN].replace('area(n) { return n * n; }', '*area(n) { yield n * n; }');
  const cwd = recorded({ [MAIN]: main.replace('total += item.area(i)', 'for (const n of item.area(i)) total += n') });
  expect(outcomes(profileOf(cwd))).toContain('item.area 2000 inlined');
});

test('says which files it leaves out, and how much still matches', () => {
  const cwd = recorded();
  writeFiles(cwd, { [KIT]: 'function (' });
  const profile = profileOf(cwd);
  expect(outcomes(profile)).toEqual(OUTCOMES.slice(2));
  expect(profile.leftOut).toEqual([{ file: KIT, message: expect.stringContaining('Unexpected token') }]);
  expect(profile.matches).toBeLessThan(0.5);
});

test('--html writes one page that loads nothing, where source stays text', () => {
  const cwd = recorded();
  expect(cli(cwd, 'explain', '--html').status).toBe(0);
  const page = fs.readFileSync(path.join(cwd, 'inline-report.html'), 'utf8');
  expect(page).toContain('<b>60.0%</b> went: 2 hot calls inlined, 1 behind a guard');
  expect(page).toContain('<mark>parseInt</mark>(&#39;&#60;img src=x&#62;');
  expect(page).not.toMatch(/<(img|script|link)|url\(/);
});

test.each([
  [['--html'], {}, 'This project uses no profile'],
  [['--html', MAIN], {}, '--html takes the name of an .html file'],
  [['--html', 'gone/page.html'], { 'inline.profile.json': { version: 1, calls: 1, weight: 0, files: {} } }, 'ENOENT'],
  [[], { 'inline.profile.json': { version: 9 } }, 'inline.profile.json has version 9'],
])('refuses %j', (args, files, message) => {
  const result = cli(makeFolder({ ...FILES, ...files }), 'explain', ...args);
  expect(result).toMatchObject({ stderr: expect.stringContaining(message), status: 2 });
});
