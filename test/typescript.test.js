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
  expect(code).toContain("const FIELD = 'name'");
  expect(code).toContain('@column("id")');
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
