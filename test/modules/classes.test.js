// MODULE_RUNS=5000 MODULE_SEED=2 runs many more, and others.
const path = require('node:path');
const { temporaryFolders } = require('../support/folders');
const { projectOf } = require('./generate-classes');
const { compileFile } = require('./project');
const { startRunner } = require('./run');

const runs = Number(process.env.MODULE_RUNS ?? 30);
const firstSeed = Number(process.env.MODULE_SEED ?? 1);
const makeFolder = temporaryFolders();

let runner;
beforeAll(() => void (runner = startRunner()));
afterAll(() => runner.stop());

test(
  'a flattened function sees each patch and subclass from a third file, whenever it comes',
  async () => {
    let inlined = 0;
    for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
      const { files, uncompiled } = projectOf(seed);
      const root = makeFolder({ 'package.json': {}, ...files });
      const [before, after] = [{}, {}];
      for (const name of Object.keys(files)) {
        const plain = compileFile(root, name);
        const ours = name === uncompiled ? plain : compileFile(root, name, { sources: ['*.ts'] });
        if (name === 'run.ts') inlined += ours.metadata.inlining.filter(({ status }) => status === 'inlined').length;
        before[path.join(root, name)] = plain.code;
        after[path.join(root, name)] = ours.code;
      }
      const log = await runner.run({ root, entry: 'main.ts', files: before });
      expect({ seed, log: await runner.run({ root, entry: 'main.ts', files: after }) }).toEqual({ seed, log });
      expect({ seed, last: log.at(-1) }).not.toEqual({ seed, last: expect.stringMatching(/^throws (Syntax|Type)/) });
    }
    expect(inlined).toBeGreaterThan(runs * 3);
  },
  120_000 + runs * 2000,
);
