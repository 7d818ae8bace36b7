// A workload is a folder under functions/ or loops/. Its source.js and hand.js export a function of its input.js.
const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { compile } = require('../compilers/babel');
const closure = require('../compilers/closure');
const inlineLoops = require('../compilers/inline-loops');
const terser = require('../compilers/terser');

const KINDS = ['functions', 'loops'];
const RUNTIME = 'babel-plugin-nofn/runtime';

const unchanged = (source) => source;

const VARIANTS = {
  hand: { label: 'Hand-written', file: 'hand.js', kinds: KINDS, build: unchanged },
  ours: { label: 'Compiled by us', file: 'source.js', kinds: KINDS, build: (source) => compile(source).code },
  written: { label: 'Uncompiled', file: 'source.js', kinds: KINDS, build: unchanged },
  terser: { label: 'terser', file: 'source.js', kinds: ['functions'], build: terser.optimise },
  'terser-marks': { label: 'terser, marked', file: 'source.js', kinds: ['functions'], build: terser.optimiseWithMarks },
  closure: { label: 'Closure Compiler', file: 'source.js', kinds: ['functions'], build: closure },
  'array-methods': { label: 'Array methods', file: 'array-methods.js', kinds: ['loops'], build: unchanged },
  'inline-loops': { label: 'inline-loops.macro', file: 'inline-loops.js', kinds: ['loops'], build: inlineLoops },
};

const WORKLOADS = KINDS.flatMap((kind) =>
  readdirSync(path.join(__dirname, kind)).map((name) => ({ name, kind, folder: path.join(__dirname, kind, name) })),
);

const variantsOf = (kind) => Object.keys(VARIANTS).filter((variant) => VARIANTS[variant].kinds.includes(kind));

const inputOf = ({ folder }) => require(path.join(folder, 'input.js'));

// Every variant is strict, as it would be in an ES module.
const sourceOf = ({ folder }, file) => `'use strict'; ${readFileSync(path.join(folder, file), 'utf8')}`;

function modulesOf(workload, variant) {
  const { file, build } = VARIANTS[variant];
  const main = build(sourceOf(workload, file), path.join(workload.folder, file));
  return main.includes(RUNTIME) ? { main, [RUNTIME]: readFileSync(require.resolve(RUNTIME), 'utf8') } : { main };
}

module.exports = { KINDS, VARIANTS, WORKLOADS, inputOf, modulesOf, sourceOf, variantsOf };
