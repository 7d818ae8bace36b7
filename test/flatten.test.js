// What `@flatten` and a mark on an Array method do to a build. What they do to code is in fixtures/flatten.
const { compile, errorOf } = require('./support/compile');
const { run } = require('./support/run');

const EXPLAIN = { caller: { name: 'babel-inline', inlineExplain: true } };
const flattened = (body, before = '') => `${before}\n/** @flatten */ export function go(list, other) { ${body} }`;

afterEach(() => jest.restoreAllMocks());

test('what stays is listed, and neither warns nor fails', () => {
  const warn = jest.spyOn(console, 'warn');
  const { metadata } = compile(flattened('return [load(), list.map(other)];', 'async function load() {}'), {
    onSkip: 'error',
  });
  expect(metadata.inlining).toMatchObject([
    { name: 'load', code: 'ASYNC', optional: true },
    { name: 'Array.prototype.map', code: 'NO_GAIN', optional: true },
  ]);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['list.map((n) => n * 2)', ['NO_GAIN']],
  ['list.map((n) => n * 2).filter(other)', ['NO_GAIN', 'NO_GAIN']],
  ['/* @inline */ list.map((n) => n * 2)', []],
  ['list.map((n) => n * 2).some((n) => n > 1)', []],
  ['list.filter((n) => n > 1)', []],
  ['Object.entries(list).map(([key]) => key)', []],
  ['Array.from({ length: other }, (_, i) => i).map((n) => n * 2)', []],
])('a lone map stays unless it is marked: %s', (chain, codes) => {
  const { metadata } = compile(flattened(`return ${chain};`));
  expect(metadata.inlining.filter(({ status }) => status === 'skipped').map(({ code }) => code)).toEqual(codes);
});

test('a call that stays in a loop and in its fallback is listed once, as it is written', () => {
  const chain = 'return list.filter((row) => row.ok).map((row) => row.dot(row));';
  const { metadata } = compile(flattened(chain), {}, EXPLAIN);
  expect(metadata.inlining.filter(({ code }) => code).map(({ name }) => name)).toEqual(['row.dot']);
});

test('a built-in that we call through a temporary is not listed', () => {
  expect(compile(flattened('log(list.flatMap((n) => n + 1));')).metadata.inlining).toMatchObject([
    { status: 'inlined' },
  ]);
});

test('a line comment is no mark, and says so', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  compile('// @flatten\nexport function go() {}');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('[LINE_COMMENT]')]]);
});

test('a marked Array method that stays fails the build', () => {
  expect(errorOf(() => compile('/* @inline */ list.map(...args);')).message).toContain('[UNSUPPORTED_CALL]');
});

test.each(['load()', 'load.call(null)'])('the mark before %s.map(…) is that of the function', (call) => {
  const { code } = compile(`const load = () => rows;\nexport const go = () => /* @inline */ ${call}.map(...args);`);
  expect(code).toContain('go = () => rows.map(...args)');
});

test('a marked generator that is stored fails the build', () => {
  const { message } = errorOf(() => compile('/** @inline */ function* one() { yield 1; }\nuse(one());'));
  expect(message).toMatch(/\[GENERATOR\][^]*:2:5/);
});

test('a marked function that only flattening calls does not fail the build', () => {
  const before = '/** @inline */ function* one() { yield 1; }\nconst step = (make) => make().next();';
  expect(compile(flattened('return step(one);', before)).metadata.inlining).toContainEqual(
    expect.objectContaining({ code: 'GENERATOR', optional: true }),
  );
});

test('a guarded step says so, and one on a new array has no guard', () => {
  const { metadata } = compile(flattened('list.forEach((n) => use(n)); [1].some((n) => use(n));'));
  expect(metadata.inlining.map(({ guarded }) => guarded)).toEqual([true, undefined]);
});

test.each([
  ['list.filter((n) => n.ok).map((n) => n.id)', [], '`plainData` would rule out'],
  ['list.filter((n) => use(n)).map((n) => n.id)', ['plainData'], 'a call, a write'],
  ['list.filter((n) => n.ok).map((n, i, all) => all)', ['plainData'], 'gets the array'],
  ['list.map((n) => n.id).find((n) => n)', ['plainData'], 'visits the holes'],
  ['list.filter((n) => n.ok).reduce((a, b) => a + b, use())', ['plainData'], 'its arguments have to run after'],
])('explain says what keeps the steps of %s apart', (chain, assume, reason) => {
  const { inliningNotes } = compile(flattened(`return ${chain};`), { assume }, EXPLAIN).metadata;
  expect(inliningNotes.filter(({ code }) => code === 'NOT_FUSED')).toMatchObject([
    { message: expect.stringContaining(reason) },
  ]);
});

test('it keeps to the growth limit where each level doubles the code', () => {
  const levels = Array.from({ length: 30 }, (_, i) => `const f${i + 1} = (n) => f${i}(n) + f${i}(n + 1);`).join('\n');
  const { code, metadata } = compile(flattened('return f30(list);', `const f0 = (n) => n;\n${levels}`), {
    functions: { maxSize: 500 },
  });
  expect(metadata.inlining.map((each) => each.code)).toContain('GROWTH_LIMIT');
  expect(code.length).toBeLessThan(5000);
});

test('a cycle through a helper does not make a marked function recursive', () => {
  const source = `const back = (n) => n && step(n - 1);
    /** @inline @flatten */ function step(n) { return back(n); }
    export const go = (n) => step(n);`;
  expect(compile(source).code).toContain('go = n => back(n)');
});

test.each([
  '2.5',
  '0.5',
  '-1',
  "'2'",
  'NaN',
  'undefined',
  'null',
  '2n',
  'Symbol()',
  "{ valueOf: () => (log('read'), 2) }",
])('a borrowed method rounds the length %s as it would', async (length) => {
  const source = `
      /** @flatten */ function visit(list) { list.forEach((value) => log(value)); }
      try { visit({ 0: 'a', 1: 'b', 2: 'c', length: ${length}, forEach: [].forEach }); } catch ({ name }) { log(name); }
      log('end');`;
  const { code } = compile(source);
  expect(code).toContain('for (');
  expect(await run(code)).toEqual(await run(source));
});

test.each([
  'FLATTEN export const Row = memo((list) => BODY);',
  'FLATTEN export function sum(list: number[]): void; export function sum(list) BODY',
  'export class Sums { FLATTEN sum(list: number[]): void; sum(list) BODY }',
  'export class Sums { static FLATTEN sum(list) BODY }',
  'FLATTEN export class Sums { sum(list) BODY }',
  'export function make() { FLATTEN return (list) => BODY; }',
])('the mark finds its function, and no other, in %s', (shape) => {
  const marked = shape.replace('FLATTEN', '/** @flatten */').replace('BODY', '{ list.forEach((n) => log(n)); }');
  const source = `${marked} export function other(rest) { rest.forEach((n) => log(n)); }`;
  const { code } = compile(source, {}, { parserOpts: { plugins: ['typescript'] } });
  expect(code.match(/for \(let/g)).toHaveLength(1);
  expect(code).toContain('rest.forEach(');
});
