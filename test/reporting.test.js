const { compile, errorOf } = require('./support/compile');

const FORCED = '/** @inline */ async function load() {}\nload();';
const NAMED = 'async function __INLINE__load() {}\n__INLINE__load();';

let warn;
beforeEach(() => {
  warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

function outcome(code, options, filename = '/app/main.js') {
  try {
    compile(code, options, { filename });
  } catch (error) {
    return error.message.includes('[ASYNC]') ? 'error' : error;
  }
  return warn.mock.calls.length > 0 ? 'warn' : 'ignore';
}

test.each([
  ['@inline', FORCED, {}, 'error'],
  ['@inline on the call', 'async function load() {}\n/* @inline */ load();', {}, 'error'],
  ['a prefix', NAMED, {}, 'warn'],
  ['a comment', '/* HOT */ async function load() {}\nload();', { functions: { comment: 'HOT' } }, 'warn'],
  ['a label', 'async function load() { hot: return 1; }\nload();', { functions: { label: 'hot' } }, 'warn'],
  ['@inline with onSkip warn', FORCED, { onSkip: 'warn' }, 'warn'],
  ['@inline with onSkip ignore', FORCED, { onSkip: 'ignore' }, 'ignore'],
  ['a prefix with onSkip error', NAMED, { onSkip: 'error' }, 'error'],
  ['@noinline on the call', FORCED.replace('\n', '\n/* @noinline */ '), { onSkip: 'error' }, 'ignore'],
  ['auto', 'async function load() {}\nload();', { onSkip: 'error', functions: { auto: true } }, 'ignore'],
])('a skip under %s', (_, code, options, expected) => {
  expect(outcome(code, options)).toBe(expected);
});

test('code under node_modules is quiet unless onSkip says otherwise', () => {
  expect(outcome(FORCED, {}, '/app/node_modules/lib/index.js')).toBe('ignore');
  expect(outcome(FORCED, { onSkip: 'error' }, '/app/node_modules/lib/index.js')).toBe('error');
});

test.each([
  ['LINE_COMMENT', '// @inline\nconst twice = (n) => n * 2;\ntwice(1);', {}],
  ['UNKNOWN_FUNCTION', '/** @inline */ exports.twice = (n) => n * 2;', {}],
  ['DEFINE_LOOKS_LIKE_CODE', 'log(MODE);', { consts: { define: { MODE: '"production"' } } }],
])('a likely mistake gets the warning %s', (code, source, options) => {
  compile(source, options);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`[${code}]`)]]);
});

test('coverage turns a failing skip into a warning', () => {
  const code = '/** @inline */ const twice = (v) => v * 2; export class A { field = twice(next()); }';
  const istanbul = [require.resolve('babel-plugin-istanbul'), { cwd: '/app' }];
  expect(compile(code).code).toContain('field = next() * 2');
  expect(compile(code, {}, { filename: '/app/main.js', plugins: [istanbul] }).code).toContain('twice(next())');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('[NO_ROOM]')]]);
});

test('a message has the code, the cause, the place, a frame and advice', () => {
  expect(errorOf(() => compile(FORCED, {}, { filename: '/app/main.js' })).message.split('\n')).toEqual([
    expect.stringContaining('[ASYNC] `load` is async: its promise and its timing need a real call.'),
    expect.stringMatching(/^ {2}at .*main\.js:2:1$/),
    '  1 | /** @inline */ async function load() {}',
    '> 2 | load();',
    '    | ^^^^^^',
    'Move the synchronous part into a function of its own, and mark that.',
  ]);
});

test('the frame of a minified line shows the place, not the line', () => {
  const [{ message }] = compile(`${'a();'.repeat(5000)}${NAMED.replace('\n', '')}`).metadata.inlining;
  expect(message.length).toBeLessThan(800);
  const [line, marker] = message.split('\n').slice(2);
  expect(line.slice(marker.indexOf('^'))).toBe('__INLINE__load();');
});

test('every decision is in the metadata, once, in source order', () => {
  const code = `/** @inline */ const twice = (n) => n * 2;
/** @inline */ const four = (n) => twice(twice(n));
/** @inline */ function* never() {}
use(four(a), four(b), nofn.map(list, twice));
never();`;
  const plugin = 'inline-functions';
  expect(compile(code, { onSkip: 'ignore' }).metadata.inlining).toEqual([
    { plugin, name: 'twice', line: 2, column: 35, status: 'inlined' },
    { plugin, name: 'twice', line: 2, column: 41, status: 'inlined' },
    { plugin, name: 'four', line: 4, column: 4, status: 'inlined' },
    { plugin, name: 'four', line: 4, column: 13, status: 'inlined' },
    { plugin: 'nofn', name: 'nofn.map', line: 4, column: 22, status: 'inlined' },
    { plugin, name: 'twice', line: 4, column: 37, status: 'inlined' },
    {
      plugin,
      name: 'never',
      line: 5,
      column: 0,
      status: 'skipped',
      code: 'GENERATOR',
      message: expect.stringContaining('[GENERATOR]'),
    },
  ]);
});

test.each([
  '/** @inline */ async function* pages() {}\nasync function all() { for await (const page of pages()); }',
  'async function* pages() {}\n/** @flatten */ async function all() { for await (const page of pages()); }',
  'class Api { /** @inline */ async *pages() {} }\nnew Api().pages();',
])('an async generator gets advice that fits it: %s', (code) => {
  expect(compile(code, { onSkip: 'ignore' }).metadata.inlining).toEqual([
    expect.objectContaining({
      code: 'GENERATOR',
      message: expect.stringContaining('async generator is never inlined'),
    }),
  ]);
});

test('a file with nothing to inline has empty metadata', () => {
  expect(compile('f(1);').metadata.inlining).toEqual([]);
});
