const babel = require('@babel/core');
const consts = require('babel-plugin-inline-consts');
const functions = require('babel-plugin-inline-functions');
const { compileFixture, listFixtures, runFixture } = require('./support/fixtures');

const compile = (code, plugins) => babel.transformSync(code, { configFile: false, babelrc: false, plugins });
const compileWith = (code, options = {}) => compile(code, [[consts, options]]);

const circular = {};
circular.self = circular;

test.each([
  [{ defines: {} }, 'Did you mean `define`?'],
  [{ define: ['__DEV__'] }, '`define` must be an object'],
  [{ define: { 'typeof window': 'object' } }, 'the key "typeof window" of `define` must be a name'],
  [{ maxStringLength: -1 }, '`maxStringLength` must be a whole number'],
  ...[undefined, NaN, 1n, () => {}, new Date(0), { list: [undefined] }, circular].map((value) => [
    { define: { FLAG: value } },
    'the value of `FLAG` in `define` must be JSON',
  ]),
])('rejects bad options (%#)', (options, message) => {
  expect(() => compileWith('', options)).toThrow(message);
});

test('a defined value is data, whatever is in it', () => {
  const value = JSON.parse('{ "__proto__": { "a": -1.5 }, "*/ \\" \\u2028": ["`${x}`", null] }');
  const { code } = compileWith('export default VALUE;', { define: { VALUE: value } });
  const result = require('node:vm').runInNewContext(code.replace('export default', 'result ='));
  expect(JSON.stringify(result)).toBe(JSON.stringify(value));
});

test('members of import.meta can be defined', () => {
  const define = { 'import.meta.env.DEV': false };
  expect(compileWith('if (import.meta.env.DEV) check(); use(import.meta.url);', { define }).code).toBe(
    'use(import.meta.url);',
  );
});

test.each([['as listed'], ['reversed']])('a marked assert vanishes with the plugins %s', (order) => {
  const plugins = [functions, [consts, { define: { __DEV__: false } }]];
  const code =
    '/* @inline */ function assert(ok) { if (__DEV__ && !ok) throw new Error(); }\nexport const f = (x) => { assert(x); };';
  expect(compile(code, order === 'reversed' ? plugins.reverse() : plugins).code).toBe('export const f = x => {};');
});

test('a forced constant that is not one fails the build, and each inlined read is in the metadata', () => {
  expect(() => compileWith('/* @inline */ const NOW = Date.now();')).toThrow(/NOT_CONSTANT[^]*> 1 \|/);
  expect(compileWith('const A = 1;\nuse(A);').metadata.inlining).toEqual([
    { plugin: 'inline-consts', name: 'A', line: 2, column: 4, status: 'inlined' },
  ]);
});

test.each([
  ["'ab'", (name) => `${name} + ${name}`],
  ["'ab'", (name) => `\`\${${name}}\${${name}}\``],
  ['3n', (name) => `${name} * ${name}`],
])('constants that double from %s at every line are given up on (%#)', (first, next) => {
  const lines = Array.from({ length: 60 }, (_, index) => `const C${index + 1} = ${next(`C${index}`)};`);
  const { code } = compileWith(`const C0 = ${first};\n${lines.join('\n')}\nexport default C60;`);
  expect(code).toContain('export default C60;');
  expect(code.length).toBeLessThan(10_000);
});

test('a chain of ten thousand constants is followed', () => {
  const lines = Array.from({ length: 10_000 }, (_, index) => `const C${index + 1} = C${index} + 1;`);
  expect(compileWith(`const C0 = 0;\n${lines.join('\n')}\nexport default C10000;`).code).toBe('export default 10000;');
});

describe('the fixtures of the other plugins do the same with constants inlined too', () => {
  const fixtures = listFixtures().filter(
    ({ options, input }) => options.consts === false && /const \w+ = ['\d]/.test(input),
  );
  test.each(fixtures.map((fixture) => [fixture.name, fixture]))('%s', async (_, fixture) => {
    const { code } = compileFixture(babel, { ...fixture, options: { ...fixture.options, consts: {} } });
    expect(await runFixture(fixture, code)).toEqual(await runFixture(fixture, fixture.input, { withGlobalNofn: true }));
  });
});

test('an import that only `eval` can still reach runs, even where TypeScript drops it', () => {
  const source = "import { Clock } from './clock';\neval(code);\nif (DEV) use(Clock);";
  expect(compileWith(source, { define: { DEV: false } }).code).toBe(
    "import { Clock } from './clock';\neval(code);\nfalse && Clock;",
  );
});
