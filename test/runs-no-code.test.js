// One check says whether a declaration runs code. Dropping an import and saving a method for a guard each allow it a little more.
const babel = require('@babel/core');
const preset = require('..');
const { compileFile } = require('./modules/project');
const { temporaryFolders } = require('./support/folders');
const { run } = require('./support/run');

const makeFolder = temporaryFolders();
const I = '/** @inline */';

function compile(source, presets = [[preset, { onSkip: 'ignore' }]]) {
  const options = { filename: 'input.ts', sourceType: 'script', configFile: false };
  return babel.transformSync(source, { ...options, presets: ['@babel/preset-typescript', ...presets] }).code;
}

/** A module that only defines things goes with its last use. */
function isImportDropped(statement) {
  const root = makeFolder({
    'package.json': {},
    'lib.ts': `${statement}\n${I} export const one = () => 1;`,
    'main.js': "import { one } from './lib.ts'; log(one());",
  });
  return !compileFile(root, 'main.js', { sources: ['lib.ts'] }).code.includes('lib.ts');
}

const callBeforeClass = (statement) =>
  `function area(it) { return it.area(); } ${statement} class Square { ${I} area() { return 1; } } log(area(new Square()));`;

/** If `area` may be called before the class is there, the variable that its guard compares with starts as a `let`. */
const isMethodSavedInTime = (statement) => /const _?squareArea/.test(compile(callBeforeClass(statement)));

test.each([
  ['const list = [1, { a() {} }];', true, true],
  ['const cache = new Map(), bytes = new Uint8Array(8);', true, true],
  ['const all = { Local: class {} };', true, true],
  ['const KEY = Symbol(); const table = { [KEY]: 1 };', true, true],
  ['const table = Object.freeze({ cache: new Set([1]) });', true, true],
  ['enum Bit { A = 1, B = A << 1 }', true, true],
  ['class Fault extends Error {}', true, true],
  ['class A {} class B extends A {}', false, true],
  ["const KEY = 'prototype'; class A { static [KEY]() {} }", false, true],
  ["const { join } = require('node:path');", false, true],
  ['function A() {} A.prototype.run = function () {};', false, true],
  ['class A { static ZERO = new A(0); constructor(x) { this.x = x; } }', false, true],
  ['const value = load();', false, false],
  ['const cache = new Map(entries);', false, false],
  ['class A { static { setUp(); } }', false, false],
  ['while (true) {}', false, false],
])('%s', (statement, dropsImport, savesInTime) => {
  expect([isImportDropped(statement), isMethodSavedInTime(statement)]).toEqual([dropsImport, savesInTime]);
});

const EARLY = 'return area({ area: () => 2 });';

test.each([
  `const key = { toString() { ${EARLY} } }; class A { [key]() {} }`,
  `const sizes = { get first() { ${EARLY} } }; enum Size { A = sizes.first }`,
])('a guard may run before its class, by way of %s', async (statement) => {
  const source = callBeforeClass(statement);
  expect(await run(compile(source))).toEqual(await run(compile(source, [])));
  expect(isMethodSavedInTime(statement)).toBe(false);
});
