// The classes and namespaces of TypeScript projects. The oracle is the compiler that strips the types, Babel or esbuild,
// since the two read a namespace's constants in different ways.
const babel = require('@babel/core');
const esbuild = require('esbuild');
const { compile } = require('../compile');
const dialect = require('../generator/forms');
const { countIn } = require('../property');
const { traceOf } = require('../trace');
const { expectSameTrace, repeatable, unlessRejected } = require('../verdict');

const METHOD_CALLS = /\.(sum|moved|viaPrivate|area|size|outer|first|deep|named)(\?\.)?\(/g;
const parserOpts = { plugins: ['typescript'] };

const STRIPPERS = {
  babel: (code) =>
    babel.transformSync(code, { filename: 'program.ts', configFile: false, presets: ['@babel/preset-typescript'] })
      .code,
  esbuild: (code) => esbuild.transformSync(code, { loader: 'ts' }).code,
};

const asScript = (code) => `'use strict';${code.replace(/^export (\{[^}]*\};)?/gm, '')}`;

function check(program, ours) {
  const runnable = (code) => asScript(STRIPPERS[program.setup.stripper](code));
  const expected = repeatable(unlessRejected('the compiler', () => traceOf(runnable(program.source))));
  const code = compile(program, { ours, filename: program.setup.filename ?? 'program.ts', parserOpts });
  expectSameTrace(expected, traceOf(runnable(code), program.onRealm), code);
  const methods = { written: countIn(program.source, METHOD_CALLS), left: countIn(code, METHOD_CALLS) };
  return { code, events: expected.length, counts: { methods } };
}

const forms = {
  check,
  dialect,
  extensionsOf: () => ['ts'],
  setups: Object.keys(STRIPPERS).map((stripper) => ({ sourceType: 'module', stripper })),
};

module.exports = { forms };
