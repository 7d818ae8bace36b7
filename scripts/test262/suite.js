// Reads a test262 checkout into the runs it asks for: most tests run once sloppy and once strict.
const fs = require('node:fs');
const path = require('node:path');
const yaml = require('js-yaml');
const { globSync } = require('tinyglobby');

const ARRAY_METHODS = 'forEach,map,filter,flatMap,reduce,reduceRight,some,every,find,findIndex,findLast,findLastIndex';

function listTests(checkout) {
  const patterns = [
    'language/**/*.js',
    `built-ins/Array/prototype/{${ARRAY_METHODS}}/*.js`,
    'built-ins/Array/from/*.js',
  ];
  return globSync(patterns, { cwd: path.join(checkout, 'test'), ignore: ['**/*_FIXTURE.js'] }).sort();
}

function modesOf(flags) {
  if (flags.includes('module')) return ['module'];
  if (flags.includes('onlyStrict')) return ['strict'];
  return flags.includes('noStrict') || flags.includes('raw') ? ['sloppy'] : ['sloppy', 'strict'];
}

/** A test that must be rejected before it starts has no behaviour to keep, so it has no runs. */
function readRuns(checkout, name) {
  const file = path.join(checkout, 'test', name);
  const text = fs.readFileSync(file, 'utf8');
  const frontMatter = /\/\*---(.*?)---\*\//s.exec(text)?.[1] ?? '';
  const { flags = [], includes = [], features = [], negative } = yaml.load(frontMatter) ?? {};
  if (negative && negative.phase !== 'runtime') return [];

  const isAsync = flags.includes('async');
  const harness = flags.includes('raw') ? [] : ['assert.js', 'sta.js', ...(isAsync ? ['doneprintHandle.js'] : [])];
  return modesOf(flags).map((mode) => ({
    file,
    mode,
    features,
    flattens: name.startsWith('built-ins'),
    isAsync,
    expectedError: negative?.type,
    harness: [...harness, ...includes].map((include) => path.join(checkout, 'harness', include)),
    sourceType: mode === 'module' ? 'module' : 'script',
    source: mode === 'strict' ? `'use strict';\n${text}` : text,
  }));
}

module.exports = { listTests, readRuns };
