// Syntax that the fixture runner cannot run.
const { compile } = require('./support/compile');

const compileTs = (code, decorators = 'decorators-legacy') =>
  compile(code, { onSkip: 'ignore' }, { parserOpts: { plugins: ['typescript', decorators] } });
const skipsOf = ({ metadata }) => metadata.inlining.flatMap(({ code }) => code ?? []);

test('what only a decorator refers to stays declared', () => {
  const { code } = compileTs(`
    import { Body, column } from 'framework';
    const FIELD = 'name', COLUMN = 'id';
    export class Users {
      @column(COLUMN) declare id: string;
      create(@Body(FIELD) user: unknown) { return [FIELD, COLUMN]; }
    }`);
  expect(code).toContain("import { Body, column } from 'framework';");
  expect(code).toContain('@column("id")');
  expect(code).toContain('@Body("name")');
});

test.each([
  [
    'a Flow enum',
    [['flow', { enums: true }]],
    'const On = 1; enum S { On } log(On); export {};',
    /enum S \{\s+On,?\s+\}\s+log\(1\)/,
  ],
  [
    'a throw expression',
    ['throwExpressions'],
    "/** @inline */ const need = (a) => { a || throw 'no'; }; need(x);",
    /throw 'no'/,
  ],
  [
    'partial application',
    [['partialApplication', { version: '2018-07' }]],
    '/** @inline */ const add = (a, b) => a + b; f(add(?, 1));',
    /add\(\?, 1\)/,
  ],
])('%s keeps its meaning', (_, plugins, source, expected) => {
  expect(compile(source, { onSkip: 'ignore' }, { parserOpts: { plugins } }).code).toMatch(expected);
});

test('a returned decorator gains no receiver', () => {
  const { code } = compileTs('/** @inline */ const pick = (o) => o.d; class A { @(pick(tools)) y; }', 'decorators');
  expect(code).toContain('@(0, tools.d)');
});

test.each([
  [
    'a decorated class, which may be replaced',
    '@swap class A { static n() { return f(); } } /** @inline */ function f() { return A.w; }',
  ],
  [
    'the inner part of a dotted namespace',
    '/** @inline */ function f() { return typeof B; } namespace A.B { log(f()); }',
  ],
])('a name is not captured by %s', (_, source) => {
  expect(skipsOf(compileTs(source))).toEqual(['NAME_HIDDEN']);
});
