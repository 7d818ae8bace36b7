// One check says whether a declaration runs code. Dropping an import and saving a method for a guard each allow it a little more.
const babel = require('@babel/core');
const preset = require('..');
const { compileFile } = require('./modules/project');
const { temporaryFolders } = require('./support/folders');
const { run } = require('./support/run');

const makeFolder = temporaryFolders();
const I = '/** @inline */';

function compile(source, presets = [[preset, { onSkip: 'ignore' }]]) {
  const options = { filename: 'input.ts', sourceType: 'unambiguous', configFile: false };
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
  ['class A {} class B extends A {}', true, true],
  ['class B extends A {} class A {}', false, true],
  ['let A = class {}; class B extends A {} function swap() { A = 1; }', false, true],
  ["const KEY = 'prototype'; class A { static [KEY]() {} }", false, true],
  ["const { join } = require('node:path');", false, true],
  ['function A() {} A.prototype.run = function () {};', false, true],
  ['class A { static ZERO = new A(0); constructor(x) { this.x = x; } }', true, true],
  [
    'class A { static readonly UP = Object.freeze(new A(0, -1)); constructor(public x = 0, readonly y = x) {} }',
    true,
    true,
  ],
  ['class A { #id = 0; tags = []; constructor(id) { this.#id = id; } } const ONE = new A(1);', true, true],
  ['class A { static ZERO = new A(); } class B { at = A.ZERO; to = new A(); } const b = new B();', true, true],
  [
    'class A { constructor(public x) {} } class B extends A { constructor() { super(1); } } const b = new B();',
    true,
    true,
  ],
  ['class A { static ZERO = new A(); *[Symbol.iterator]() {} }', true, true],
  ['namespace A.B { const K = 2; export const L = K * 2; export function f() {} export class C {} }', true, true],
  ['namespace A { export const value = load(); }', false, false],
  ['class A { static set f(value) {} } namespace A { export function f() {} }', false, false],
  ['class A { static ZERO = new A(0); constructor(public x) {} set x(value) {} }', false, false],
  [
    'class A { get x() {} } class B extends A { constructor() { super(); this.x = 1; } } const b = new B();',
    false,
    false,
  ],
  ['class A { static ZERO = new A(0); constructor(x = load()) {} }', false, false],
  ['class A { static ZERO = new A(0); constructor({ x }) {} }', false, false],
  ['class A { static ZERO = new A(0); constructor(x) { this.x = x + 1; } }', false, false],
  ['let count = 0; class A { static ZERO = new A(); id = count++; }', false, false],
  ['class A { static ZERO = new A(); next = new A(); }', false, false],
  ['class A {} class B extends A { constructor() {} } const b = new B();', false, false],
  ['class A extends Error {} const fault = new A();', false, false],
  ['const early = new A(); class A {}', false, false],
  ['class A { static get ZERO() {} } const zero = A.ZERO;', false, false],
  ['const bytes = Object.freeze(new Uint8Array(8));', false, false],
  ['const value = load();', false, false],
  ['const cache = new Map(entries);', false, false],
  ['class A { static { setUp(); } }', false, false],
  ['while (true) {}', false, false],
])('%s', (statement, dropsImport, savesInTime) => {
  expect([isImportDropped(statement), isMethodSavedInTime(statement)]).toEqual([dropsImport, savesInTime]);
});

test.each([
  ['class Ball extends Shape {}', true],
  ['class Ball extends shapes.Shape {}', true],
  ['class Ball extends Default {}', true],
  ['class Ball extends notClass {}', false],
  ['class Ball extends Swapped {}', false],
  // A module that loads in between may give `Shape.prototype` a setter.
  ['export const UNIT = new Shape(1);', false],
  ['export const UNIT = createShape();', false],
  ['class Ball extends Shape { static UNIT = new Ball(1); }', false],
])('with an imported class: %s', (statement, dropsImport) => {
  const root = makeFolder({
    'package.json': {},
    'shapes.ts': `
      export class Shape { constructor(public size) {} }
      export default Shape;
      export const notClass = () => {}, createShape = () => new Shape(1);
      export let Swapped = class {};
      export function swap() { Swapped = null; }`,
    'lib.ts': `
      import Default, { Shape, Swapped, notClass, createShape } from './shapes.ts';
      import * as shapes from './shapes.ts';
      ${statement}
      ${I} export const one = () => 1;`,
    'main.js': "import { one } from './lib.ts'; log(one());",
  });
  expect(!compileFile(root, 'main.js', { sources: ['*.ts'] }).code.includes('lib.ts')).toBe(dropsImport);
});

const EARLY = 'return area({ area: () => 2 });';

test.each([
  `const key = { toString() { ${EARLY} } }; class A { [key]() {} }`,
  `class A { constructor() { this.x = 1; } } Object.defineProperty(A.prototype, 'x', { set: () => hook() });
   const hook = () => { ${EARLY} }; const a = new A();`,
  `const sizes = { get first() { ${EARLY} } }; enum Size { A = sizes.first }`,
])('a guard may run before its class, by way of %s', async (statement) => {
  const source = callBeforeClass(statement);
  expect(await run(compile(source))).toEqual(await run(compile(source, [])));
  expect(isMethodSavedInTime(statement)).toBe(false);
});
