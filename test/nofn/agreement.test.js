// Holds compiled code against the runtime: the same result or exception, and the same trace on the way there.
// NOFN_RUNS and NOFN_SEED make a longer or a different run.
const fc = require('fast-check');
const nofn = require('babel-plugin-nofn/runtime');
const { arityOf, namesOf } = require('../../packages/babel-plugin-nofn/src/loops');
const { step } = require('./support/calls');
const { compile } = require('./support/compile');
const { traceOf } = require('./support/world');

const RUNS = Number(process.env.NOFN_RUNS ?? 8);
const SEED = Number(process.env.NOFN_SEED ?? 1);

const stepOf = (kind, name) => step(kind, name, arityOf(kind, name));
const anyStep = (kind) => fc.oneof(...namesOf(kind).map((name) => stepOf(kind, name)));

const PLACES = [
  "log('result', $);",
  "const result = $; log('result', result);",
  '$;',
  "if ($) log('truthy');",
  "for (const turn of [1, 2]) log('result', turn, $);",
];

function program(prefix, steps, place, strict) {
  const declarations = [];
  const write = (argument) => {
    if (typeof argument === 'string') return argument;
    const name = `given${declarations.length}`;
    declarations.push(argument.declare.replace('$name', name));
    return name;
  };
  const call = prefix + steps.map((one) => `.${one.name}(${one.arguments.map(write).join(', ')})`).join('');
  return `${strict ? "'use strict';" : ''}
    async function main() {
      ${declarations.join('\n')}
      try { ${place.replace('$', () => call)} } catch (error) { log('threw', error); }
    }`;
}

function spreadSources({ arguments: [target, ...sources] }) {
  const written = sources.filter((source) => typeof source === 'string');
  return [{ name: 'assign', arguments: [target, `...[${written.join(', ')}]`] }];
}

const forEachName = (kind, describe) => namesOf(kind).map((name) => describe(name, stepOf(kind, name)));
const stages = fc.array(anyStep('stage'), { minLength: 2, maxLength: 5 });

const CASES = [
  ...forEachName('direct', (name, call) => ({ title: `nofn.${name}`, steps: fc.tuple(call) })),
  { title: 'nofn.assign with spread sources', steps: stepOf('direct', 'assign').map(spreadSources) },
  ...forEachName('async', (name, call) => ({
    title: `nofn.async.${name}`,
    steps: fc.tuple(call),
    prefix: 'await nofn.async',
    weight: 2,
  })),
  ...forEachName('source', (name, source) => ({
    title: `chains from ${name}`,
    steps: fc.tuple(source, anyStep('end')),
  })),
  ...forEachName('stage', (name, stage) => ({
    title: `chains through ${name}`,
    steps: fc.tuple(anyStep('source'), stage, anyStep('end')),
  })),
  ...forEachName('end', (name, end) => ({
    title: `chains that end in ${name}`,
    steps: fc.tuple(anyStep('source'), anyStep('stage'), end),
  })),
  {
    title: 'chains of several stages',
    steps: fc.tuple(anyStep('source'), stages, anyStep('end')).map((parts) => parts.flat()),
    weight: 10,
  },
];

// A clock that stands still, so that a busy machine cannot add a pause to one side only.
beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(0));
afterEach(() => jest.restoreAllMocks());

test.each(CASES)('$title', async ({ steps, prefix = 'nofn', weight = 1 }) => {
  const programs = fc.tuple(steps, fc.constantFrom(...PLACES), fc.boolean()).map((parts) => program(prefix, ...parts));
  const agrees = fc.asyncProperty(programs, async (source) => {
    // The compiled code gets no `nofn` to fall back on.
    expect(await traceOf(compile(source))).toEqual(await traceOf(source, { nofn }));
  });
  await fc.assert(agrees, { seed: SEED, numRuns: RUNS * weight, includeErrorInReport: true });
});
