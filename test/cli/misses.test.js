// What explain says of marks that the plugins never meet, and of projects that have only an adapter.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { bin } = require('../../package.json');
const { temporaryFolders } = require('../support/folders');

const CLI = path.join(__dirname, '../..', bin['babel-inline']);
const PRESET = require.resolve('babel-preset-inline');
const HALF = '/** @inline */\nexport const half = (n) => n / 2;';
const calling = (specifier) => `import { half } from '${specifier}';\nexport default (n) => half(n);`;
const configured = (options = {}) => ({ 'babel.config.json': { presets: [[PRESET, options]] } });

const makeFolder = temporaryFolders();

function explain(files, ...flags) {
  const cwd = makeFolder({ 'package.json': {}, 'src/math.js': HALF, ...files });
  const args = [CLI, 'explain', 'src/main.js', '--check', ...flags];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: {} });
  return { printed: stdout + stderr, status };
}

const ALL = configured({ sources: 'src/*.js' });

test.each([
  ['its file is not in sources', { ...configured(), 'src/main.js': calling('./math.js') }, /NOT_IN_SOURCES.*math\.js/],
  [
    'it is provided from a file that is not in sources',
    {
      ...configured({ consts: { provide: { half: ['./src/math.js', 'half'] }, removeTags: ['DEBUG'] } }),
      'src/main.js': 'export const f = () => 0; // [DEBUG/]\nexport const f = (n) => half(n);',
    },
    /NOT_IN_SOURCES.*math\.js/,
  ],
  [
    'a barrel is not in sources',
    {
      ...configured({ sources: 'src/math.js' }),
      'src/index.js': "export * from './math.js';",
      'src/main.js': calling('./index.js'),
    },
    /NOT_IN_SOURCES.*index\.js/,
  ],
  [
    'it is required',
    { ...ALL, 'src/main.js': "const { half } = require('./math.js');\nmodule.exports = (n) => half(n);" },
    /REQUIRED.*math\.js/,
  ],
  [
    'its file is CommonJS',
    {
      ...ALL,
      'src/math.js': '/** @inline */\nfunction half(n) { return n / 2; }\nmodule.exports = { half };',
      'src/main.js': "const math = require('./math.js');\nmodule.exports = (n) => math.half(n);",
    },
    /REQUIRED.*math\.js/,
  ],
  ['its import does not resolve', { ...ALL, 'src/main.js': calling('~/math') }, /UNRESOLVED_IMPORT.*"~\/math"/],
])('--check fails, with the call and a remedy, where %s', (_, files, cause) => {
  const { printed, status } = explain(files);
  expect(printed).toMatch(cause);
  expect(printed).toMatch(/> 2 \|.*half\(n\)[^]*\n +[A-Z].{20,}\.\n/);
  expect(status).toBe(1);
});

test.each([
  ['an unmarked function', { 'src/math.js': 'export const half = (n) => n / 2;', 'src/main.js': calling('./math.js') }],
  ['a call that is to stay', { 'src/main.js': calling('./math.js').replace('half(n)', '/* @noinline */ half(n)') }],
  ['a package', { 'node_modules/halves/index.js': HALF, 'src/main.js': calling('halves') }],
])('%s is no miss', (_, files) => {
  expect(explain({ ...configured(), ...files })).toEqual({ printed: expect.stringContaining('0 skipped'), status: 0 });
});

test("the build's warnings are shown", () => {
  const files = { ...configured(), 'src/main.js': '// @inline\nconst one = () => 1;\nexport default one();' };
  expect(explain(files).printed).toMatch(/LINE_COMMENT[^]*> 2 \|/);
  const [{ warnings }] = JSON.parse(explain(files, '--json').printed).files;
  expect(warnings).toEqual([expect.objectContaining({ code: 'LINE_COMMENT', line: 2 })]);
});

test('the preset imported as nofn is caught', () => {
  const main = "import nofn from 'babel-preset-inline';\nexport default (xs) => nofn.sum(xs);";
  const { printed, status } = explain({ ...configured(), 'src/main.js': main });
  expect(printed).toMatch(/NOT_THE_RUNTIME[^]*Add `\/runtime`/);
  expect(status).toBe(1);
});

describe('with only an adapter', () => {
  const script = (options) => ({
    'build.js': `import { inline as ours } from 'babel-preset-inline/esbuild';\nthrow new Error('ran', [ours(${options})]);`,
    'src/main.js': `${calling('./math.js')}\nexport const debug = DEBUG;`,
  });

  test('its options are read, and its script is not run', () => {
    const { printed, status } = explain(script("{ consts: { 'define': { DEBUG: false } } }"));
    expect(printed).toMatch(/half.*1 inlined[^]*DEBUG.*1 inlined/);
    expect(status).toBe(0);
  });

  test('an option that is computed is named', () => {
    expect(explain(script('{ functions: { auto: pick() } }')).printed).toMatch(
      /1 inlined[^]*build\.js computes the option `auto`/,
    );
  });

  test.each(['// @flatten\nexport function go() {}', '/** @assume plainData */ log(1);'])('%j warns', (main) => {
    expect(explain({ ...script(''), 'src/main.js': main }).printed).toMatch(/\[(LINE_COMMENT|MISPLACED_ASSUME)\]/);
  });

  test('a package under @flatten is not blamed on `sources`', () => {
    const main = "import { noise } from 'noise';\n/** @flatten */ export const go = (n) => noise(n);";
    const { printed } = explain({ ...script(''), 'src/main.js': main });
    expect(printed).toContain('[EXTERNAL]');
    expect(printed).not.toContain('sources');
  });

  test('its sources are held to', () => {
    const { printed, status } = explain(script("{ sources: 'src/main.js' }"));
    expect(printed).toContain('NOT_IN_SOURCES');
    expect(status).toBe(1);
  });
});
