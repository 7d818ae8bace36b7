// A workload is a folder under one of KINDS. Its source and hand.js export a function of its input.js.
// A project's source is a folder of TypeScript files, which esbuild bundles.
const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { babel, compile } = require('../compilers/babel');
const closure = require('../compilers/closure');
const bundle = require('../compilers/esbuild');
const inlineLoops = require('../compilers/inline-loops');
const terser = require('../compilers/terser');

const KINDS = ['functions', 'loops', 'objects', 'flatten', 'projects'];
const RUNTIME = 'babel-plugin-nofn/runtime';

const unchanged = (source, file) => (file.endsWith('.ts') ? babel(source, [], file).code : source);
const compiled = (options) => ({ options, build: (source, file) => compile(source, options, file).code });

const VARIANTS = {
  hand: { label: 'Hand-written', file: 'hand.js', kinds: KINDS, build: unchanged },
  ours: { label: 'Compiled by us', file: 'source.js', kinds: KINDS, ...compiled({}) },
  assumed: {
    label: 'With the assumptions',
    file: 'source.js',
    kinds: KINDS,
    ...compiled({ assume: ['plainData', 'finalMethods'] }),
  },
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

/** `finalMethods` needs annotations, so the sources with classes are TypeScript. */
const pathOf = ({ folder, kind }, file) =>
  path.join(folder, kind === 'objects' && file === 'source.js' ? 'source.ts' : file);

// Every variant is strict, as it would be in an ES module.
const sourceOf = (workload, file) => `'use strict'; ${readFileSync(pathOf(workload, file), 'utf8')}`;

function modulesOf(workload, variant) {
  const { file, build, options } = VARIANTS[variant];
  if (workload.kind === 'projects' && file === 'source.js') {
    return { main: bundle(workload.folder, 'src/main.ts', options) };
  }
  const main = build(sourceOf(workload, file), pathOf(workload, file));
  return main.includes(RUNTIME) ? { main, [RUNTIME]: readFileSync(require.resolve(RUNTIME), 'utf8') } : { main };
}

module.exports = { KINDS, VARIANTS, WORKLOADS, inputOf, modulesOf, pathOf, sourceOf, variantsOf };
