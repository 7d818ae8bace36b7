const { transformSync } = require('@babel/core');
const preset = require('babel-preset-inline');

function compile(code, options) {
  return transformSync(code, { configFile: false, babelrc: false, presets: [[preset, options]] }).code;
}

const WORK = {
  functions: { source: 'const __INLINE__next = (n) => n + 1; log(__INLINE__next(count));', sign: '__INLINE__next(' },
  nofn: { source: 'nofn.forEach(list, (item) => log(item));', sign: 'nofn.forEach(' },
  consts: { source: 'const LIMIT = 3; log(LIMIT);', sign: 'log(LIMIT)' },
};
const PARTS = Object.keys(WORK);

function leftUndone(options) {
  const code = compile(PARTS.map((part) => WORK[part].source).join('\n'), options);
  return PARTS.filter((part) => code.includes(WORK[part].sign));
}

test('runs all three plugins', () => {
  expect(leftUndone({})).toEqual([]);
});

test.each(PARTS)('%s: false leaves out that plugin alone', (part) => {
  expect(leftUndone({ [part]: false })).toEqual([part]);
});

test("passes on a plugin's own options", () => {
  expect(leftUndone({ functions: { prefix: false } })).toEqual(['functions']);
});

test('gives the shared options to every plugin', () => {
  const shared = { onSkip: 'ignore', sources: ['src/*.js'], fingerprint: 'abc' };
  expect(preset({}, shared).plugins.map(([, options]) => options)).toEqual([shared, shared, shared]);
});

describe("a plugin's own setting", () => {
  const skipped = 'async function __INLINE__later() {} __INLINE__later();';

  test('wins over the shared one', () => {
    expect(compile(skipped, { onSkip: 'error', functions: { onSkip: 'ignore' } })).toContain('__INLINE__later();');
    expect(() => compile(skipped, { onSkip: 'ignore', functions: { onSkip: 'error' } })).toThrow('__INLINE__later');
  });

  test('is none when undefined', () => {
    expect(() => compile(skipped, { onSkip: 'error', functions: { onSkip: undefined } })).toThrow('__INLINE__later');
  });
});

test.each([
  [{ function: {} }, /babel-preset-inline.*no option `function`\. Did you mean `functions`\?/],
  [{ nofn: true }, /`nofn` must be an object of that plugin's options, or false, not true/],
  [{ consts: null }, /`consts` must be .* not null/],
  [{ onSkip: 'loudly' }, /babel-preset-inline.*`onSkip` must be/],
  [{ functions: { prefix: 1 } }, /inline-functions.*`prefix` must be/],
])('refuses %j', (options, message) => {
  expect(() => compile('', options)).toThrow(message);
});
