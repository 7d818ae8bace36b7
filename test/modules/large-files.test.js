// The search for `@flatten` reads files that no build may compile, such as generated data.
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();

test('a module with megabytes of data after the word `import` does not end the search', () => {
  const root = makeFolder({
    'package.json': {},
    'data.js': `export const load = () => [ // import\n${'1,'.repeat(6e6)}];`,
    'vec.js': 'export class Vec { size() { return 1; } }',
    'main.js': `import { load } from './data.js';
      import { Vec } from './vec.js';
      /** @flatten */
      export const run = () => new Vec(load()).size();`,
  });
  expect(compileFile(root, 'vec.js', { sources: 'vec.js' }).code).toContain('handOver');
});
