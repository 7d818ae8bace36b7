const babel = require('@babel/core');
const { compile, errorOf } = require('./support/compile');
const { run } = require('./support/run');

const withPlugin = (name, options) =>
  babel.transformSync('1', { configFile: false, babelrc: false, plugins: [[name, options]] });

describe('options', () => {
  test.each([
    ['inline-functions', { prefx: '$' }, 'there is no option `prefx`. Did you mean `prefix`?'],
    ['inline-functions', { prefix: true }, 'the option `prefix` must be a non-empty string, or false, not true'],
    ['inline-functions', { comment: '' }, 'the option `comment` must be a non-empty string, or false, not ""'],
    ['inline-functions', { remove: 'no' }, 'the option `remove` must be true or false, not "no"'],
    ['inline-functions', { maxSize: -1 }, 'the option `maxSize` must be a whole number'],
    ['inline-functions', { auto: { size: 3 } }, 'the option `auto` must be true, false or { maxSize'],
    ['nofn', { onSkip: 'fail' }, "the option `onSkip` must be 'error', 'warn' or 'ignore', not \"fail\""],
    ['nofn', { constructor: 1 }, 'there is no option `constructor`'],
  ])('%s with %j', (name, options, cause) => {
    const { message } = errorOf(() => withPlugin(name, options));
    expect(message).toContain(`[BAD_OPTION] ${name}: ${cause}`);
  });
});

test("a plugin's option at the top of the preset's is sent to its place", () => {
  expect(errorOf(() => compile('1', { define: {} })).message).toContain('the option `define` goes under `consts`');
});

describe('nofn', () => {
  test.each([
    ['nofn.forEch(list, f);', 'NOFN_UNKNOWN_METHOD', '`nofn.forEch` does not exist. Did you mean `forEach`?'],
    ['nofn.toString();', 'NOFN_UNKNOWN_METHOD', '`nofn.toString` does not exist.'],
    ['nofn.chain(list).fliter(f).sum();', 'NOFN_UNKNOWN_METHOD', 'Did you mean `filter`?'],
    ['await nofn.async.mapp(list, f); export {};', 'NOFN_UNKNOWN_METHOD', 'Did you mean `map`?'],
    ["import { mop } from 'nofn-lib'; mop(list, f);", 'NOFN_UNKNOWN_METHOD', 'Did you mean `map`?'],
    ['nofn.chain(list).join();', 'NOFN_UNKNOWN_METHOD', 'End the chain with `.toArray()`'],
    ['nofn.map(list);', 'NOFN_ARGUMENT_COUNT', '`nofn.map` takes 2 arguments, but gets 1.'],
    ['nofn.reduce(list, f, 0, 1);', 'NOFN_ARGUMENT_COUNT', 'takes 2 to 3 arguments, but gets 4.'],
    ['nofn.assign();', 'NOFN_ARGUMENT_COUNT', 'takes at least 1 argument, but gets 0.'],
    ['nofn.chain(list).take().sum();', 'NOFN_ARGUMENT_COUNT', 'takes 1 argument, but gets 0.'],
    ['use(nofn.map);', 'NOFN_NEEDS_RUNTIME', 'Import the runtime'],
    ['const rows = nofn.chain(list).map(f);', 'NOFN_NEEDS_RUNTIME', 'starts a chain that is stored or passed on'],
    ['nofn.async.map(list, f).then(g);', 'NOFN_NEEDS_RUNTIME', 'is not awaited on the spot'],
    ['nofn.map(...args);', 'NOFN_NEEDS_RUNTIME', 'gets its arguments from a spread'],
  ])('%s', (code, errorCode, cause) => {
    const { message, stack } = errorOf(() => compile(code, { onSkip: 'ignore' }, { filename: 'app.js' }));
    expect(message).toContain(`[${errorCode}]`);
    expect(message).toContain(cause);
    expect(message).toContain(`> 1 | ${code}`);
    expect(message).toMatch(/app\.js:1:\d+/);
    expect(stack).not.toMatch(/dist[\\/]index\.js/);
  });
});

describe('limits', () => {
  const doubling = (levels, mark) =>
    Array.from(
      { length: levels },
      (_, n) => `${mark} function f${n}(x) { return ${n ? `f${n - 1}(x) + f${n - 1}(x + 1)` : 'x.a'}; }`,
    ).join('\n') + `\nexport const run = (x) => f${levels - 1}(x);`;

  test('functions that double at each of 40 levels are refused', () => {
    const { message } = errorOf(() => compile(doubling(40, '/** @inline */')));
    expect(message).toContain('[GROWTH_LIMIT]');
    expect(message).toContain('`maxSize` is 10000');
  });

  test('so are callbacks that double', () => {
    const nested = Array.from({ length: 40 }).reduce((inner) => `twice(() => { ${inner}; })`, 'log(1)');
    const { code } = compile(`/** @inline */ function twice(f) { f(); f(); }\n${nested};`);
    expect(code.length).toBeLessThan(100_000);
  });

  test('maxSize moves the limit', () => {
    const codesWith = (maxSize) =>
      compile(doubling(6, '/** @inline */'), { onSkip: 'ignore', functions: { maxSize } }).metadata.inlining.map(
        ({ code }) => code,
      );
    expect(codesWith(50)).toContain('GROWTH_LIMIT');
    expect(codesWith(5000)).not.toContain('GROWTH_LIMIT');
  });

  test('a very long chain is cut by calls that stay, which only warn', () => {
    const links = Array.from(
      { length: 600 },
      (_, n) => `/** @inline */ function f${n + 1}(x) { return f${n}(x) + 1; }`,
    );
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const { code, metadata } = compile(`const f0 = (x) => x;\n${links.join('\n')}\nf600(Math.abs(1));`);
    const skips = metadata.inlining.flatMap((decision) => decision.code ?? []);
    expect(new Set(skips)).toEqual(new Set(['GROWTH_LIMIT']));
    expect(skips.length).toBeLessThan(60);
    expect(warn).toHaveBeenCalledTimes(skips.length);
    warn.mockRestore();
    expect(require('node:vm').runInNewContext(code)).toBe(601);
  });

  test('a chain of marked functions too long for the stack gets a message', () => {
    const chain = Array.from(
      { length: 5000 },
      (_, n) => `/** @inline */ function f${n}(x) { return f${n + 1}(x); }`,
    ).join('\n');
    expect(errorOf(() => compile(chain)).message).toContain('[TOO_DEEP]');
  });
});

describe('long, flat code compiles', () => {
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

  test.each([
    ['guards with statements', (n) => `if (a === ${n}) { log(${n}); return ${n}; }`],
    ['guards that only return', (n) => `if (a === ${n}) return ${n};`],
  ])('%s', async (_, guard) => {
    const { code } = compile(
      `/** @inline */ function pick(a) { ${lines(1200, guard)} }\n((n) => log([pick(n)]))(1100);`,
    );
    expect(code).not.toContain('pick');
    expect((await run(code)).at(-1)).toBe('[ 1100 ]');
  });

  test('a chain of small functions under auto', async () => {
    const chain = lines(900, (n) => `function f${n}(a) { return ${n < 899 ? `f${n + 1}(a)` : 'a'}; }`);
    expect(await run(compile(`log(f0(7));\n${chain}`, { functions: { auto: true } }).code)).toEqual(['7']);
  });
});
