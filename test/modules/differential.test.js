// MODULE_RUNS=5000 MODULE_SEED=2 runs many more, and others.
const path = require('node:path');
const fc = require('fast-check');
const { temporaryFolders } = require('../support/folders');
const { projects } = require('./generate');
const { compileFile } = require('./project');
const { startRunner } = require('./run');

const numRuns = Number(process.env.MODULE_RUNS ?? 30);
const seed = Number(process.env.MODULE_SEED ?? 1);
const makeFolder = temporaryFolders();

let runner;
beforeAll(() => void (runner = startRunner()));
afterAll(() => runner.stop());

test(
  'random projects log the same before and after',
  async () => {
    let inlinedImports = 0;
    const property = fc.asyncProperty(projects, fc.subarray(['!lib/m1.js', '!m2.js']), async (files, unlisted) => {
      const root = makeFolder({ 'package.json': {}, ...files });
      const [before, after] = [{}, {}];
      for (const [name, text] of Object.entries(files)) {
        const { code, metadata } = compileFile(root, name, { sources: ['**/*.js', ...unlisted], onSkip: 'ignore' });
        inlinedImports += metadata.inlining.filter(
          ({ status, name }) => status === 'inlined' && /^i\d/.test(name),
        ).length;
        before[path.join(root, name)] = text;
        after[path.join(root, name)] = code;
      }
      const log = await runner.run({ root, entry: 'm0.js', files: before });
      // Endless recursion logs as deep as the stack is, and that may differ.
      fc.pre(!log.some((line) => line.includes('RangeError')));
      // A cycle through an unlisted file is taken not to read anything too early.
      fc.pre(unlisted.length === 0 || !log.some((line) => line.includes('ReferenceError')));
      expect(await runner.run({ root, entry: 'm0.js', files: after })).toEqual(log);
    });
    await fc.assert(property, { numRuns, seed, endOnFailure: true, includeErrorInReport: true });
    expect(inlinedImports).toBeGreaterThan(numRuns);
  },
  120_000 + numRuns * 1000,
);
