// With any profile, a project whose hot calls go into other files does what it did.
// MODULE_RUNS=500 MODULE_SEED=2 runs many more, and others.
const path = require('node:path');
const fc = require('fast-check');
const { mapKeys, mapValues, range } = require('lodash');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { earlierVersionOf, randomProfile, seeded, withoutAnyMark } = require('../support/profiles');
const { projects } = require('./generate');
const { projectOf } = require('./generate-classes');
const { compileFile } = require('./project');
const { startRunner } = require('./run');

const runs = Number(process.env.MODULE_RUNS ?? 8);
const firstSeed = Number(process.env.MODULE_SEED ?? 1);
const makeFolder = temporaryFolders();

let runner;
beforeAll(() => void (runner = startRunner()));
afterAll(() => runner.stop());

/** A file in `uncompiled` stands for one that another config compiles. */
function compileProject(root, files, options, uncompiled) {
  const results = mapValues(files, (_, name) => compileFile(root, name, name === uncompiled ? undefined : options));
  const decisions = Object.values(results).flatMap(({ metadata }) => metadata.inlining ?? []);
  return {
    files: mapKeys(mapValues(results, 'code'), (_, name) => path.join(root, name)),
    inlined: decisions.filter(({ status, plugin }) => status === 'inlined' && plugin === 'inline-functions').length,
  };
}

function record(files, entry) {
  const root = makeFolder({ 'package.json': {}, ...files });
  process.env.BABEL_INLINE = 'record';
  try {
    return runner.run({ root, entry, records: true, files: compileProject(root, files, {}).files });
  } finally {
    delete process.env.BABEL_INLINE;
  }
}

/** A recording does not count a call that can only run once. */
const inLoops = (text) => text.replace(/^try /gm, 'for (const once of [0]) try ');

const KINDS = {
  'functions, on cycles too': (seed) => ({
    entry: 'm0.js',
    files: mapValues(fc.sample(projects, { seed, numRuns: 1, unbiased: true })[0], inLoops),
  }),
  'classes that get patched': (seed) => ({ entry: 'main.ts', ...projectOf(seed) }),
};

test.each(Object.keys(KINDS))(
  'projects of %s log the same',
  async (name) => {
    const inlined = { recorded: 0, stale: 0, random: 0 };
    for (const seed of range(firstSeed, firstSeed + runs)) {
      const { entry, uncompiled, ...project } = KINDS[name](seed);
      const files = withoutAnyMark(project.files);
      const root = makeFolder({ 'package.json': {}, ...files });
      const log = await runner.run({ root, entry, files: compileProject(root, files).files });
      // How deep the stack goes is outside the promise.
      if (log.some((line) => line.includes('RangeError'))) continue;

      const recorded = await record(files, entry);
      const stale = await record(earlierVersionOf(files, seeded(seed)), entry);
      const random = randomProfile(files, seeded(seed), recorded);
      for (const [kind, profile] of Object.entries({ recorded, stale, random })) {
        writeFiles(root, { [`${kind}.json`]: profile });
        const functions = seed % 4 ? { maxSize: 5000 } : {};
        const options = { sources: ['**/*.{js,ts}'], profile: `${kind}.json`, functions };
        const ours = compileProject(root, files, options, uncompiled);
        expect({ seed, kind, log: await runner.run({ root, entry, files: ours.files }) }).toEqual({ seed, kind, log });
        inlined[kind] += ours.inlined;
      }
    }
    for (const count of Object.values(inlined)) expect(count).toBeGreaterThan(runs / 2);
  },
  120_000 + runs * 10_000,
);
