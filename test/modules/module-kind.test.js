// Whether a file is an ES module matters in five places, and all of them must give the same answer.
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const COMMON_JS = require.resolve('@babel/plugin-transform-modules-commonjs');

/** Each tells whether the file `name`, holding `text`, was taken for an ES module. */
const QUESTIONS = {
  /** Only an ES module is known not to have a name, so that a barrel's other module is the only one to give it. */
  behindABarrel(name, text) {
    const root = makeFolder({
      'package.json': {},
      [name]: text,
      'one.js': '/* @inline */ export const one = () => 1;',
      'index.js': `export * from './one.js'; export * from './${name}';`,
      'main.js': "import { one } from './index.js'; log(one());",
    });
    return !compileFile(root, 'main.js', { sources: ['*.{js,cjs,mjs,ts}'], onSkip: 'ignore' }).code.includes('one()');
  },
  /** Babel copies a CommonJS module that is imported both whole and by name, so the two may not be brought together. */
  importedWholeAndByName(name, text) {
    const root = makeFolder({
      'package.json': {},
      [name]: text,
      'get.js': `import { a } from './${name}'; /* @inline */ export const get = () => a;`,
      'main.js': `import * as all from './${name}'; import { get } from './get.js'; log(all, get());`,
    });
    const { metadata } = compileFile(
      root,
      'main.js',
      { sources: ['get.js'], onSkip: 'ignore' },
      { plugins: [COMMON_JS] },
    );
    return metadata.inlining.some(({ status }) => status === 'inlined');
  },
  /** CommonJS is provided by its default import, and an ES module by its namespace. */
  provided(name, text) {
    const root = makeFolder({ 'package.json': {}, [name]: text, 'main.mjs': 'log(lib);' });
    return compileFile(root, 'main.mjs', { consts: { provide: { lib: `./${name}` } } }).code.includes('import * as');
  },
  /** `typeof exports` stops a file of unknown kind from becoming a module. */
  usingAProvidedName(name, text) {
    const root = makeFolder({ 'package.json': {}, [name]: `${text}\nlog(lib, typeof exports);` });
    return !compileFile(root, name, { consts: { provide: { lib: 'lib' } } }).code.includes('require("lib")');
  },
};

test.each([
  ['minified', true, 'k.js', 'var a=1;export{a}'],
  ['with only an import', true, 'k.js', "import 'node:fs';"],
  ['with only `export {}`', true, 'k.js', 'log(1); export {};'],
  ['with only `import.meta`', true, 'k.js', 'log(import.meta.url);'],
  ['named .mjs', true, 'k.mjs', 'log(1);'],
  ['with `export` in a comment', false, 'k.js', '/*\nexport const a = 1;\n*/ exports.a = 1;'],
  ['with `import` in a template', false, 'k.js', 'exports.a = `\nimport a from "a";\n`;'],
  ['with both words as keys', false, 'k.js', 'exports.a = { import: 1, export () {} }.import;'],
  ['that asks for `__esModule`', false, 'k.js', 'exports.a = (m) => m.__esModule;'],
  ['that calls `import()`', false, 'k.js', "exports.a = () =>\nimport ('node:fs');"],
  [
    'that imports and exports only types',
    false,
    'k.ts',
    "import type { A } from 'a';\nexport type B = A;\nexports.a = 1;",
  ],
  ['named .cjs', false, 'k.cjs', 'log(1);'],
])('a file %s is an ES module: %s', (_, isModule, name, text) => {
  const answers = Object.entries(QUESTIONS).map(([question, ask]) => [question, ask(name, text)]);
  expect(answers).toEqual(Object.keys(QUESTIONS).map((question) => [question, isModule]));
});

test.each([
  ["const fs = require('fs');", false],
  ['module.exports.a = 1;', false],
  ['var exports = {}; exports.a = 1;', true],
  ["function require() {} const a = require('a');", true],
  ["if (typeof exports === 'object') exports.a = 1;", true],
])('after %s other scripts may read a top-level constant: %s', (start, mayBeScript) => {
  const root = makeFolder({ 'package.json': {}, 'main.js': `${start}\nconst SIZE = 1; log(SIZE);` });
  expect(compileFile(root, 'main.js', {}).code.includes('const SIZE')).toBe(mayBeScript);
});
