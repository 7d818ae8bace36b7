// The option `profile`, and what a recording build leaves alone for the tools that follow it.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { transformSync } = require('@babel/core');
const preset = require('babel-preset-inline');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { run } = require('../support/run');

const makeFolder = temporaryFolders();
afterEach(() => delete process.env.BABEL_INLINE);

const profileWith = (calls) => ({ version: 1, calls, weight: 0, files: {} });
const compile = (code, cwd, presets = [preset], more) =>
  transformSync(code, { cwd, filename: 'a.js', configFile: false, presets, ...more });

describe('the option', () => {
  const dependencies = (cwd, options) => [...compile('f();', cwd, [[preset, options]]).externalDependencies];

  test('names the file that Babel watches', () => {
    const cwd = makeFolder({ 'inline.profile.json': profileWith(1), 'other/p.json': profileWith(2) });
    expect(dependencies(cwd, {})).toEqual([path.join(cwd, 'inline.profile.json')]);
    expect(dependencies(cwd, { profile: 'other/p.json' })).toEqual([path.join(cwd, 'other/p.json')]);
    expect(dependencies(cwd, { functions: { profile: 'other/p.json' } })).toEqual([path.join(cwd, 'other/p.json')]);
    expect(dependencies(cwd, { profile: false })).toEqual([]);
    expect(dependencies(makeFolder(), {})).toEqual([]);
  });

  test('a named file has to be there, unless it is being recorded', () => {
    const cwd = makeFolder();
    expect(() => dependencies(cwd, { profile: 'p.json' })).toThrow(
      `The profile ${path.join(cwd, 'p.json')} cannot be read`,
    );
    expect(() => dependencies(cwd, { profile: true })).toThrow('`profile` must be a non-empty string, or false');
    process.env.BABEL_INLINE = 'record';
    expect(dependencies(cwd, { profile: 'p.json' })).toEqual([]);
  });

  test('a config that Babel has cached sees the file change', () => {
    const cwd = makeFolder({ 'inline.profile.json': profileWith(1) });
    const presets = [preset];
    compile('f();', cwd, presets);
    writeFiles(cwd, { 'inline.profile.json': { version: 9 } });
    expect(() => compile('f();', cwd, presets)).toThrow('inline.profile.json has version 9');
  });

  test('the content is in the key that babel-jest makes of the config', () => {
    const [core, ours] = ['@babel/core', 'babel-preset-inline'].map((name) => JSON.stringify(require.resolve(name)));
    const script = `JSON.stringify(require(${core}).loadPartialConfig({ presets: [${ours}] }).options.presets[0].value)`;
    const keyWith = (calls) => {
      const cwd = makeFolder({ 'inline.profile.json': profileWith(calls) });
      return execFileSync(process.execPath, ['-p', script], { cwd, encoding: 'utf8' });
    };
    expect(keyWith(1)).toBe(keyWith(1));
    expect(keyWith(1)).not.toBe(keyWith(2));
  });
});

describe('a recording build', () => {
  const recorded = (code, more) => {
    process.env.BABEL_INLINE = 'record';
    return compile(code, makeFolder(), undefined, { compact: true, ...more }).code;
  };
  const compact = (code) => transformSync(code, { configFile: false, compact: true }).code.replace(/;$/, '');

  test.each([
    'useState(0)',
    "require('x')",
    "import('x')",
    "import.meta.glob('./*.js')",
    "new Worker(new URL('./w.js', import.meta.url))",
    '/* @__PURE__ */ make(1)',
    'ns.f(1)',
    'Object.entries(a)',
    'css(() => f())',
    'const inPage = () => f()',
    "const act = async () => { 'use server'; f(); }",
    'function job() { f(); }',
  ])('keeps the form of %s', (kept) => {
    const imports = "import * as ns from 'ns'; import css from 'styles/macro';";
    const code = recorded(
      `${imports} export function main() { ${kept}; page.evaluate(inPage); new Worker(\`(\${job})()\`); }`,
    );
    expect(code).toContain('inlineProfile');
    expect(code).toContain(compact(kept));
  });

  test.each([
    'export function loader() { return read(); } function read() {}',
    "import { createServerFn } from '@tanstack/react-start'; function read() {} createServerFn().handler(read);",
  ])('leaves a file with server code alone: %s', (code) => {
    expect(recorded(code)).toBe(transformSync(code, { configFile: false, compact: true }).code);
  });

  test('counts a package that exports such a name', () => {
    expect(recorded('export function action() {}', { filename: 'node_modules/a/index.js' })).toContain('inlineProfile');
  });

  test('does nothing in the workers of Metro', () => {
    expect(recorded('function f() {}', { caller: { name: 'metro' } })).toBe('function f(){}');
  });

  test('lets a bundler drop what is unused', () => {
    const code = recorded(
      'export const a = () => 1; function b() {} class C { m() {} } var d = { m() {} }, e = () => {};',
    );
    const unused = code.replace('export ', '');
    expect(require('esbuild').transformSync(unused, { treeShaking: true, format: 'esm' }).code).toBe('');
  });

  test.each([
    ['keeps a module that is one call of a function', "(function () { log('ran'); }).call(this);"],
    [
      'is not read as having type arguments',
      'function f(a, b, c) { log(a < b, c > g(), c > Math.abs(1)); } function g() { return 1; } f(1, 2, 3);',
    ],
    ['keeps a cast in an update', 'function f(n) { (n as any)++; log(n); } f(1);'],
  ])('%s under esbuild', async (_, source) => {
    const logOf = (code) => run(require('esbuild').transformSync(code, { loader: 'ts', minify: true }).code);
    expect(await logOf(recorded(source, { parserOpts: { plugins: ['typescript'] } }))).toEqual(await logOf(source));
  });

  test('counts at the original positions when other plugins lower the code', () => {
    process.env.BABEL_INLINE = 'record';
    const source = 'class A {\n  m() {}\n}\nconst run = (a) => a?.m();\nrun(new A());';
    const presets = [[require('@babel/preset-env'), { targets: { ie: '11' } }], preset];
    const counts = require('node:vm').runInNewContext(
      `${compile(source, makeFolder(), presets).code}\ninlineProfile()`,
    );
    expect(JSON.parse(counts).files['a.js']).toMatchObject({
      functions: { '2:2': 1, '4:12': 1 },
      calls: { '4:22': [1, { 'a.js:2:2': 1 }] },
    });
  });
});
