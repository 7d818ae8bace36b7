// What the plugins add to a build, and how that grows with the input.
const { readFileSync } = require('node:fs');
const { GROWING, checkedJob } = require('../build-time/growing');
const { chain, manyFunctions, oneFunction } = require('../build-time/programs');
const { compile } = require('../compilers/babel');
const engines = require('../harness/engines');
const Failure = require('../harness/failure');
const { installedFile } = require('../harness/install');
const spawn = require('../harness/spawn');

const DENSE_CALLS = 1000;
const FEW_CALLS = 200;
const GROWTH = 10;

function probe(flags, request) {
  const command = [...engines.v8.command, ...flags, require.resolve('../build-time/probe')];
  return JSON.parse(spawn(`Measuring build ${request.measure}`, command, JSON.stringify(request)));
}

function timeBoth(baseJob, job, rounds) {
  const [base, ours] = probe([], { measure: 'time', jobs: [baseJob, job], rounds });
  return { base, ours };
}

// A small nursery is collected often, so the heap is sampled often and holds little short-lived garbage.
const memoryOf = (source) =>
  probe(['--expose-gc', '--max-semi-space-size=1'], {
    measure: 'memory',
    job: { source },
    warmUp: { source: manyFunctions(20) },
  });

// A build that skipped its calls would look fast.
function outputOf(source, calls) {
  const { code, inlined, skipped } = compile(source);
  if (inlined < calls || skipped.length > 0) {
    throw new Failure(`Of ${calls} generated calls, ${inlined} were inlined and ${skipped.length} skipped.`);
  }
  return code;
}

function nothingToInline({ rounds = 40 }) {
  const source = readFileSync(installedFile('acorn', 'dist', 'acorn.js'), 'utf8');
  return { times: timeBoth({ source, bare: true }, { source }, rounds) };
}

function dense({ rounds = 30 }) {
  const source = manyFunctions(DENSE_CALLS);
  const output = outputOf(source, DENSE_CALLS);
  return { calls: DENSE_CALLS, times: timeBoth({ source: output, bare: true }, { source }, rounds) };
}

function growth(program, { rounds = 10 }) {
  const few = program(FEW_CALLS);
  const many = program(FEW_CALLS * GROWTH);
  outputOf(few, FEW_CALLS);
  return {
    calls: FEW_CALLS * GROWTH,
    baseCalls: FEW_CALLS,
    // Equal work in each turn gives both sizes the same share of garbage collection.
    times: timeBoth({ source: few, repeat: GROWTH }, { source: many }, rounds),
    bytes: { base: memoryOf(few), ours: memoryOf(many) },
  };
}

function tenfold(input, { rounds = 4 }) {
  const [few, many] = [input.size, input.size * GROWTH].map((size) => checkedJob(input, size));
  return { size: input.size * GROWTH, baseSize: input.size, times: timeBoth({ ...few, repeat: GROWTH }, many, rounds) };
}

function longChain(calls, { rounds = 6 }) {
  const source = chain(calls);
  return { calls, times: timeBoth({ source, bare: true }, { source }, rounds) };
}

const CASES = {
  'nothing-to-inline': nothingToInline,
  dense,
  chain: (options) => longChain(1000, options),
  'long-chain': (options) => longChain(10_000, options),
  'many-functions': (options) => growth(manyFunctions, options),
  'one-function': (options) => growth(oneFunction, options),
  ...Object.fromEntries(GROWING.map((input) => [input.name, (options) => tenfold(input, options)])),
};

const names = Object.keys(CASES);

function measure(options) {
  return names.filter(options.wants).map((name) => {
    console.error(`  ${name}`);
    return { name, ...CASES[name](options) };
  });
}

module.exports = { names, measure };
