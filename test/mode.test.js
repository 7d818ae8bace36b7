// The switch BABEL_INLINE under plain Babel. The hosts' caches are tested in test/freshness and test/installed.
const path = require('node:path');
const { transformSync } = require('@babel/core');
const preset = require('babel-preset-inline');
const inlineConsts = require('babel-preset-inline/inline-consts');
const inlineFunctions = require('babel-preset-inline/inline-functions');
const nofn = require('babel-preset-inline/nofn');
const { temporaryFolders, writeFiles } = require('./support/folders');

const makeFolder = temporaryFolders();
afterEach(() => delete process.env.BABEL_INLINE);

function compileWith(mode, code, config) {
  process.env.BABEL_INLINE = mode;
  return transformSync(code, { configFile: false, babelrc: false, ...config });
}

const MARKED = `/** @inline */
const twice = n => n * 2;
const LIMIT = 3;
class Box {
  /** @inline */
  size() {
    return 1;
  }
}
/** @flatten */
export function run(list) {
  return list.map(n => twice(n) + LIMIT + new Box().size());
}`;

describe.each(['off', 'record'])('%s', (mode) => {
  test.each([
    ['the preset', { presets: [[preset, { functions: { auto: true } }]] }],
    ['inline-functions', { plugins: [inlineFunctions] }],
    ['inline-consts', { plugins: [inlineConsts] }],
  ])('%s inlines nothing, also with a config that Babel has cached', (_, config) => {
    expect(compileWith('on', MARKED, config).code).not.toBe(MARKED);
    expect(compileWith(mode, MARKED, config)).toMatchObject({ code: MARKED, metadata: { inlining: [] } });
    expect(compileWith('', MARKED, config).code).not.toBe(MARKED);
  });

  test('nothing is copied from a source', () => {
    const cwd = makeFolder();
    writeFiles(cwd, { 'lib.js': 'export const K = 5;\n/** @inline */ export const twice = (n) => n * 2;' });
    const code = "import { K, twice } from './lib.js';\nlog(twice(K), true);";
    const presets = [[preset, { sources: ['lib.js'], consts: { define: { FLAG: true } } }]];
    const config = { cwd, filename: path.join(cwd, 'main.js'), presets };
    expect(compileWith('on', code, config).code).toContain('log(10, true)');
    expect(compileWith(mode, code.replace('true', 'FLAG'), config).code).toBe(code);
  });

  test('nofn, define, tags and provide still work, and leave marked code alone', () => {
    const consts = { define: { 'process.env.STAGE': 'live' }, removeTags: ['DEBUG'], provide: { twice: ['m', 'a'] } };
    const { code } = compileWith(
      mode,
      `/** @inline */ const next = (n) => n + 1;
      const KEY = 'STAGE';
      trace(); // [DEBUG/]
      nofn.forEach(list, (n) => log(next(n), twice(n), process.env[KEY], KEY));
      export {};`,
      { presets: [[preset, { consts }]] },
    );
    expect(code).toMatch(/import \{ a as twice \} from ["']m["']/);
    expect(code).toMatch(/for \([^]*log\(next\(n\), twice\(n\), ["']live["'], KEY\)/);
    expect(code).not.toMatch(/trace|nofn/);
  });

  test('nofn alone still writes its loop', () => {
    expect(compileWith(mode, 'nofn.forEach(list, log);', { plugins: [nofn] }).code).toContain('for (');
  });

  test('a mark that cannot be followed does not fail the build', () => {
    const code = '/** @inline */ async function f() {}\n/** @inline */ const K = g();\nf(K, FLAG);';
    const config = { presets: [[preset, { consts: { define: { FLAG: 1 } } }]] };
    expect(() => compileWith('on', code, config)).toThrow('NOT_CONSTANT');
    expect(compileWith(mode, code, config).code).toContain('f(K, 1)');
  });
});

test.each([
  ['Babel', () => transformSync('', { configFile: false, presets: [preset] })],
  ['an adapter', () => require('babel-preset-inline/vite').inline()],
])('%s refuses any other value', (_, start) => {
  process.env.BABEL_INLINE = 'false';
  expect(start).toThrow(
    '[BAD_MODE] The environment variable BABEL_INLINE is "false".\nSet it to `on`, `off` or `record`',
  );
});
