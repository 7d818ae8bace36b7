// Under tsc, a block of a namespace sees the exports of the other blocks. A copy outside it would not.
const { temporaryFolders } = require('../support/folders');
const { compileFile, PRESET } = require('./project');

const makeFolder = temporaryFolders();

const USE = '/** @flatten */ export const run = () => Scale.of(2);';
const OF = 'export namespace Scale { export function of(n: number) { return n * FACTOR; } }';
const BLOCKS = {
  'a second block': 'export class Scale {}\nexport namespace Scale { export const FACTOR = 3; }',
  'a declared block': 'export declare namespace Scale { const FACTOR: number; }',
};
const OUTSIDE = { 'is not declared outside': '', 'hides a variable': 'export const FACTOR = [100];' };

/** Whether the call stays in the namespace's own file, and in an importer. */
function callsThatStay(library) {
  const projects = [
    { 'main.ts': `${library}\n${USE}` },
    { 'lib.ts': library, 'main.ts': `import { Scale } from './lib';\n${USE}` },
  ];
  const options = { presets: [[PRESET, { sources: '*.ts' }]], parserOpts: { plugins: ['typescript'] } };
  return projects.map((files) =>
    compileFile(makeFolder({ 'package.json': {}, ...files }), 'main.ts', undefined, options).code.includes(
      'Scale.of(2)',
    ),
  );
}

describe.each(Object.keys(BLOCKS))('a name from %s', (block) => {
  test.each(Object.keys(OUTSIDE))('that %s keeps the call', (outside) => {
    expect(callsThatStay([OUTSIDE[outside], BLOCKS[block], OF].join('\n'))).toEqual([true, true]);
  });
});

test('a function that uses no name from another block is inlined', () => {
  expect(callsThatStay(`${BLOCKS['a second block']}\n${OF.replace('FACTOR', '3')}`)).toEqual([false, false]);
});
