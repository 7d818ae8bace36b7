// A guard compares with a variable that is set after the class. Code that runs before that must not read it too early.
const babel = require('@babel/core');
const preset = require('..');
const { run } = require('./support/run');

const PRELUDE = 'function require() { return {}; }';

const programWith = (statement) => `
  'use strict';
  function early() { log(use({ m: () => 'own' })); }
  function use(object) { return object.m(); }
  ${statement}
  class X { /** @inline */ m() { return 'plain'; } }
  log(use(new X()));`;

const compile = (source) =>
  babel.transformSync(source, { filename: 'input.js', configFile: false, presets: [[preset, { onSkip: 'error' }]] })
    .code;

test.each([
  "const { a = early() } = require('a');",
  "const { a: { b = early() } = {} } = require('a');",
  "const { [early()]: a } = require('a');",
  'class A { static set f(value) { early(); } } A.f = function () {};',
  'class A { set f(value) { early(); } } A.prototype.f = function () {};',
  "class A { set ['f'](value) { early(); } } class B extends A {} B.prototype.f = function () {};",
  'const A = class { static set f(value) { early(); } }; class B extends A {} B.f = function () {};',
])('a guard works when it is first reached from %s', async (statement) => {
  expect(await run(compile(programWith(statement)), PRELUDE)).toEqual(["'own'", "'plain'"]);
});

test.each([
  "const { a = 1, b: c } = require('a');",
  'class A { set g(value) {} } class B extends A {} B.prototype.f = function () {};',
])('its variable is a constant after %s', (statement) => {
  expect(compile(programWith(statement))).toMatch(/const \w+ = X\.prototype\.m;/);
});
