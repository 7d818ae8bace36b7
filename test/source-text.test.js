const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const babel = require('@babel/core');
const vm = require('node:vm');
const { compile, errorOf } = require('./support/compile');
const { run } = require('./support/run');

const CLEAN = `/** @inline */
function clamp(value) {
  if (value < 0) return 0;
  return value;
}
export const use = (n) => clamp(n.x);
`;

describe('files as people save them', () => {
  const clean = compile(CLEAN).code;

  test.each([
    ['a byte-order mark', `\uFEFF${CLEAN}`, clean],
    ['CRLF line ends', CLEAN.replaceAll('\n', '\r\n'), clean],
    ['a shebang', `#!/usr/bin/env node\n${CLEAN}`, `#!/usr/bin/env node\n${clean}`],
    ['non-ASCII names', CLEAN.replaceAll('clamp', 'größe').replaceAll('value', '値'), clean.replaceAll('value', '値')],
    [
      'a longer JSDoc block',
      CLEAN.replace('/** @inline */', '/**\n * Clamps.\n *\n * @inline\n * @param {number} value\n */'),
      clean,
    ],
  ])('%s', (_, code, expected) => {
    expect(expected).not.toContain('clamp');
    expect(compile(code).code).toBe(expected);
  });

  test('a tree that comes without its text', () => {
    const ast = babel.parseSync(CLEAN, { configFile: false });
    expect(babel.transformFromAstSync(ast, undefined, { configFile: false, plugins: ['inline-functions'] }).code).toBe(
      clean,
    );
  });

  test('a parser that lists comments without attaching them', () => {
    const parserOverride = (code, options, parse) => ({
      ...parse(code, { ...options, attachComment: false }),
      comments: parse(code, options).comments,
    });
    expect(compile(CLEAN, {}, { plugins: [{ parserOverride }] }).code).toBe(clean);
  });
});

test('a throw in an inlined body maps to its line in the original function', () => {
  const source = `/** @inline */
function check(n) {
  if (n > 0) return n;
  throw new RangeError('negative');
}
function main(list) {
  return nofn.map(list, (n) => check(n));
}
main([1, -1]);`;
  const { code, map } = compile(source, {}, { sourceMaps: true });
  expect(code).not.toContain('check');
  const [, line, column] = /compiled\.js:(\d+):(\d+)/.exec(
    errorOf(() => vm.runInNewContext(code, {}, { filename: 'compiled.js', displayErrors: false })).stack,
  );
  expect(originalPositionFor(new TraceMap(map), { line: Number(line), column: column - 1 })).toMatchObject({
    line: 4,
    column: 8,
  });
});

describe('two scripts on one page', () => {
  const script = (name, start) => `
    /** @inline */ function counter(n) { const step = Math.sign(n); return () => (n += step); }
    const ${name} = counter(Number('${start}'));
    var ${name}Again = counter(Number('${start}'));
    nofn.forEach([${start}], (name) => log(typeof name, top));`;

  test.each([
    ['as scripts', { sourceType: 'script' }],
    ["under Babel's default source type", { sourceType: 'module' }],
    ['compiled to ES5', { sourceType: 'script', presets: [require('..'), '@babel/preset-env'] }],
  ])('%s', async (_, babelOptions) => {
    const [first, second] = [script('up', 10), script('down', -10)].map((code) => compile(code, {}, babelOptions).code);
    // A browser's `name` is always a string.
    const page = "var top = 'window'; Object.defineProperty(globalThis, 'name', { get: () => '', set() {} });";
    const lines = await run(`${second}\nlog(up(), down(), upAgain(), downAgain());`, page + first);
    expect(lines).toEqual(["'number' 'window'", "'number' 'window'", '11 -11 11 -11']);
  });
});

test("a file without import or export may run sloppy, whatever Babel's default says", async () => {
  const source = `
    /** @inline */ function kind() { return typeof this; }
    /** @inline */ function poke(o) { o.n = 2; }
    class Host { static run() { poke(Object.freeze({})); return 'silent'; } }
    log(kind(), kind.call(1), Host.run());`;
  const { code, metadata } = compile(source, { onSkip: 'ignore' }, { sourceType: 'module' });
  expect(metadata.inlining.map((decision) => decision.code)).toEqual(['STRICTNESS', undefined, undefined]);
  for (const prefix of ['', "'use strict';"]) expect(await run(prefix + code)).toEqual(await run(prefix + source));
});
