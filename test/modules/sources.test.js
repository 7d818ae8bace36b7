const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const MATH = '/* @inline */ export const twice = (n) => n * 2;\nexport const LIMIT = 5;';
const MAIN = "import { twice, LIMIT } from './math.js';\nexport default (n) => twice(n) + LIMIT;";
const INLINED = 'export default n => n * 2 + 5;';

const project = (files) => makeFolder({ 'package.json': {}, 'math.js': MATH, 'main.js': MAIN, ...files });
const skipsOf = ({ metadata }) => metadata.inlining.filter(({ status }) => status === 'skipped');

let warn;
beforeEach(() => void (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => jest.restoreAllMocks());

describe('the globs', () => {
  test.each([[['lib/*.js']], [['math.js', 'mat.js']], [['*.txt']]])(
    '%j fails, naming the one that matches nothing',
    (sources) => {
      const root = project({ 'notes.txt': '' });
      expect(() => compileFile(root, 'main.js', { sources })).toThrow(
        `"${sources.at(-1)}" in the option "sources" matches no JavaScript or TypeScript file under ${root}.`,
      );
    },
  );

  test('take exclusions, and leave out node_modules and declaration files', () => {
    const root = project({ 'math.test.js': '', 'types.d.ts': '', 'node_modules/dep/index.js': '' });
    const { externalDependencies } = compileFile(root, 'main.js', { sources: ['**/*', '!*.test.js'] });
    expect([...externalDependencies].map((file) => path.relative(root, file))).toEqual([
      'main.js',
      'math.js',
      'package.json',
    ]);
  });

  test('start from the folder of the config that gives them', () => {
    const config = { presets: [[require.resolve('../..'), { sources: 'math.js' }]] };
    const root = project({ '.babelrc': config });
    expect(babel.transformFileSync(path.join(root, 'main.js'), { configFile: false, babelrcRoots: root }).code).toBe(
      INLINED,
    );
  });

  test('find a linked package by its real path', () => {
    const root = project({
      'packages/math/package.json': { exports: './index.js' },
      'packages/math/index.js': MATH,
      'node_modules/.keep': '',
      'main.js': MAIN.replace('./math.js', 'math'),
    });
    fs.symlinkSync(path.join(root, 'packages/math'), path.join(root, 'node_modules/math'), 'junction');
    expect(compileFile(root, 'main.js', { sources: 'node_modules/math/*.js' }).code).toBe(INLINED);
  });
});

describe('a source that cannot be used is named in a warning, and the build goes on', () => {
  test.each([
    ['does not parse', { 'math.js': 'export const twice = (' }, 'math.js: Unexpected token (1:22)'],
    ['is missing behind a barrel', { 'math.js': "export * from './gone.js';" }, 'gone.js: there is no such file.'],
    ['is missing', { 'main.js': MAIN.replace('math', 'gone') }, 'gone.js: there is no such file.'],
    ['is rejected by a plugin', { 'math.js': `${MATH}\nnofn.mpa([], twice);` }, 'math.js: [NOFN_UNKNOWN_METHOD]'],
  ])('one that %s', (_, files, reason) => {
    const root = project(files);
    const result = compileFile(root, 'main.js', { sources: '*.js' });
    expect(result.code).toContain('twice(n) + LIMIT');
    expect(skipsOf(result).map(({ name, code }) => `${name} ${code}`)).toEqual([
      'twice UNREADABLE_SOURCE',
      'LIMIT UNREADABLE_SOURCE',
    ]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(path.join(root, reason))]]);
  });
});

test('a forced function that cannot cross fails the build, with the advice to export its state', () => {
  const root = project({ 'math.js': 'let factor = 2;\n/* @inline */ export const twice = (n) => n * factor;' });
  expect(() => compileFile(root, 'main.js', { sources: 'math.js' })).toThrow(/PRIVATE_STATE[^]*> 2 \|[^]*Export it/);
});

test('re-exports that run in a circle end', () => {
  const root = project({ 'math.js': "export * from './other.js';", 'other.js': "export { twice } from './math.js';" });
  expect(compileFile(root, 'main.js', { sources: '*.js' }).code).toContain('twice(n)');
});

test('a source is never run, and is parsed once however many files and configs use it', () => {
  const root = project({ 'math.js': `${MATH}\nthrow new Error('ran');`, 'second.js': MAIN });
  const parse = jest.fn(babel.parseSync);
  const spied =
    (name) =>
    (api, ...rest) =>
      require(name)({ ...api, parseSync: parse }, ...rest);
  for (const name of ['main.js', 'second.js', 'main.js']) {
    const plugins = ['babel-plugin-inline-functions', 'babel-plugin-inline-consts'].map((each) => [
      spied(each),
      { sources: 'math.js' },
    ]);
    expect(compileFile(root, name, undefined, { plugins }).code).toContain('n => n * 2 + LIMIT');
  }
  expect(parse).toHaveBeenCalledTimes(1);
});

test.each([['as listed'], ['reversed']])('separate plugins, %s, each with its own sources, work as one', (order) => {
  const root = project({
    'config.js': 'export const CHECKS = __DEV__;',
    'assert.js':
      "import { CHECKS } from './config.js';\n/* @inline */ export function assert(ok) { if (CHECKS && !ok) throw new Error(); }",
    'main.js': "import { assert } from './assert.js';\nassert(run());",
  });
  const plugins = [
    [require.resolve('babel-plugin-inline-functions'), { sources: 'assert.js' }],
    [require.resolve('babel-plugin-inline-consts'), { sources: 'config.js', define: { __DEV__: false } }],
  ];
  if (order === 'reversed') plugins.reverse();
  expect(compileFile(root, 'main.js', undefined, { plugins }).code).toBe('run();\nexport {};');
});

test('two configs in one process do not share what they make of a source', () => {
  const root = project({ 'math.js': MATH.replace('5', 'SIZE') });
  const limitWith = (SIZE) =>
    compileFile(root, 'main.js', { sources: 'math.js', consts: { define: { SIZE } } }).code.at(-2);
  expect([1, 2, 1].map(limitWith)).toEqual(['1', '2', '1']);
});

test('pasted code maps to its own file, line, column and name, and keeps its comments', () => {
  const body = 'if (n < 0) {\n// why\nthrow /*#__PURE__*/ new RangeError();\n}\nreturn n * 2;';
  const root = project({ 'math.js': `${'\n'.repeat(50)}/* @inline */ export function twice(n) {\n${body}\n}` });
  const { code, map } = compileFile(root, 'main.js', { sources: 'math.js' }, { sourceMaps: true });
  expect(code).toMatch(/\/\/ why\n\s*throw \/\*#__PURE__\*\/ ?new RangeError/);
  const lines = code.split('\n');
  const line = lines.findIndex((each) => each.includes('RangeError')) + 1;
  const position = originalPositionFor(new TraceMap(map), { line, column: lines[line - 1].indexOf('RangeError') });
  expect(position).toEqual({ source: 'math.js', line: 54, column: 24, name: 'RangeError' });
});

test.each([['before'], ['after']])('new imports survive TypeScript and CommonJS, with the preset %s them', (place) => {
  const root = project({
    'math.ts':
      'export interface Row {}\nexport let factor = 2;\nfactor++;\n/* @inline */ export const scale = (n: number) => n * factor;',
    'main.ts': "import { scale, Row } from './math';\nexport const run = (n: number, row?: Row) => scale(n);",
  });
  fs.rmSync(path.join(root, 'math.js'));
  const presets = [
    [require.resolve('@babel/preset-env'), { targets: { node: 20 } }],
    require.resolve('@babel/preset-typescript'),
  ];
  presets[place === 'before' ? 'unshift' : 'push']([require.resolve('../..'), { sources: 'math.ts' }]);
  const { code } = compileFile(root, 'main.ts', undefined, { presets });
  expect(code).toContain('var _math = require("./math");');
  expect(code).toContain('(n, row) => n * _math.factor');
});

test('a source with a byte-order mark, a shebang, CRLF or Flow types is read like a clean one', () => {
  const flow = `// @flow\n${MATH.replace('(n)', '(n: number): number')}`;
  for (const text of [`\uFEFF${MATH}`, `#!/usr/bin/env node\n${MATH}`, MATH.replace('\n', '\r\n'), flow]) {
    expect(compileFile(project({ 'math.js': text }), 'main.js', { sources: 'math.js' }).code).toBe(INLINED);
  }
});

test('what a barrel passes on with attributes is not taken for the export of that file', () => {
  const main = "import { one, other } from './index.js';\nlog(one(), other());";
  const root = makeFolder({
    'package.json': {},
    'text.js': '/** @inline */ export default function () { return 1; }',
    'index.js': `export { default as one } from './text.js' with { type: 'text' };
      import other from './text.js' with { type: 'text' };
      export { other };`,
    'main.js': main,
  });
  expect(compileFile(root, 'main.js', { sources: ['*.js'], functions: { auto: true } }).code).toBe(main);
});

describe('what stays with a warning', () => {
  const TYPE_CYCLE = {
    'main.ts': "import { one } from './one'; export class Main {} log(one());",
    'one.ts': "import { Main } from './main'; export let main: Main; /** @inline */ export const one = () => 1;",
  };
  const keepsImports = [require.resolve('@babel/plugin-transform-typescript'), { onlyRemoveTypeImports: true }];

  test.each([
    ['a cycle of imports that Babel keeps', 'IMPORT_CYCLE', TYPE_CYCLE, [keepsImports]],
    [
      'a cycle of imports that the tsconfig keeps',
      'IMPORT_CYCLE',
      { ...TYPE_CYCLE, 'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } } },
      [],
    ],
    [
      'a source that replaces `module.exports`',
      'TIED_TO_FILE',
      {
        'main.js': "import { one } from './one.js'; log(one());",
        'one.js': '/** @inline */ export const one = () => 1; module.exports = { one: () => 2 };',
      },
      [],
    ],
    [
      'JSX for a global `React` that the importer hides',
      'TIED_TO_FILE',
      {
        'main.jsx': "import React from 'preact/compat'; import { one } from './one.jsx'; log(one(), <b />);",
        'one.jsx': '/** @inline */ export const one = () => <a />;',
      },
      [],
    ],
  ])('%s', (_, code, files, plugins) => {
    const root = makeFolder({ 'package.json': {}, ...files });
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const output = compileFile(root, Object.keys(files)[0], { sources: ['*.{js,jsx,ts}'] }, { plugins });
    expect(output.code).toContain('log(one()');
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`[${code}]`)]]);
    warn.mockRestore();
  });
});

test('what stays only because a use of an import had to stay fails no build', () => {
  const root = makeFolder({
    'package.json': {},
    'db.js': 'connect(); export const PAGE = 20;',
    'main.js': `import { PAGE } from './db.js';
      /* @inline */ const LAST = PAGE - 1;
      /* @inline */ function* one() { yield 1; }
      /* @inline */ function each(items, load) { for (const item of items) if (typeof window === 'object') load(); }
      export const run = () => each(one(), () => import('./db.js')) + LAST;`,
  });
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const { metadata } = compileFile(root, 'main.js', { sources: ['*.js'] });
  warn.mockRestore();
  const codes = new Set(metadata.inlining.flatMap(({ code }) => code ?? []));
  expect(codes).toEqual(new Set(['USE_NEEDED', 'NOT_CONSTANT', 'GENERATOR']));
});
