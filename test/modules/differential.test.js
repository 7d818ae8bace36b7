// MODULE_RUNS=5000 MODULE_SEED=2 runs many more, and others.
const path = require('node:path');
const fc = require('fast-check');

const { temporaryFolders } = require('../support/folders');
const { projects } = require('./generate');
const { releaseCompiler, runLikeMetro } = require('./like-metro');
const { compileFile } = require('./project');
const { startRunner } = require('./run');

const numRuns = Number(process.env.MODULE_RUNS ?? 30);
const seed = Number(process.env.MODULE_SEED ?? 1);
const makeFolder = temporaryFolders();

let runner;
beforeAll(() => void (runner = startRunner()));
afterAll(() => runner.stop());

/** Whether a function's call of an imported function finds that, or something that it reads, in its dead zone. */
async function breaksCycleException(root, files, log) {
  if (!log.some((line) => line.includes('ReferenceError'))) return false;
  const depth = String.raw`error.stack.match(/m\d\.js:/g).length + Number(/'(i\d|f|g)'/.test(error.message))`;
  const probe = (text) =>
    text.replaceAll('error.name', `error.name === 'ReferenceError' && ${depth} > 2 && 'too early'`);
  const probed = Object.fromEntries(Object.entries(files).map(([file, text]) => [file, probe(text)]));
  return (await runner.run({ root, entry: 'm0.js', files: probed })).some((line) => line.includes('too early'));
}

test(
  'random projects log the same before and after',
  async () => {
    let inlinedImports = 0;
    const property = fc.asyncProperty(
      projects,
      fc.subarray(['!lib/m1.js', '!m2.js']),
      fc.boolean(),
      async (files, unlisted, auto) => {
        const root = makeFolder({ 'package.json': {}, ...files });
        const [before, after] = [{}, {}];
        for (const [name, text] of Object.entries(files)) {
          const { code, metadata } = compileFile(root, name, {
            sources: ['**/*.js', ...unlisted],
            onSkip: 'ignore',
            functions: { auto },
          });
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
        fc.pre(!(await breaksCycleException(root, before, log)));
        expect(await runner.run({ root, entry: 'm0.js', files: after })).toEqual(log);
      },
    );
    await fc.assert(property, { numRuns, seed, endOnFailure: true, includeErrorInReport: true });
    expect(inlinedImports).toBeGreaterThan(numRuns);
  },
  120_000 + numRuns * 1000,
);

test(
  'under Metro, auto loads each module of a random project when it was loaded before',
  () => {
    let held = 0;
    const property = fc.property(projects, fc.boolean(), (marked, inlineRequires) => {
      const files = Object.entries(marked).map(([name, text]) => [name, text.replaceAll('/* @inline */', '')]);
      const root = makeFolder({ 'package.json': {}, ...Object.fromEntries(files) });

      const run = (codeOf) => {
        const code = Object.fromEntries(files.map(([name, text]) => [path.join(root, name), codeOf(name, text)]));
        held += Object.values(code).filter((text) => text.includes('??=')).length;
        return runLikeMetro(path.join(root, 'm0.js'), code, { inlineRequires }).lines;
      };
      const log = run((_, text) => text);
      // CommonJS gives `undefined` for a function that a cycle has not come to.
      fc.pre(!log.some((line) => line.includes('Error')));
      expect(run(releaseCompiler(root))).toEqual(log);
    });
    fc.assert(property, { numRuns, seed, endOnFailure: true, includeErrorInReport: true });
    expect(held).toBeGreaterThan(numRuns);
  },
  120_000 + numRuns * 1000,
);
