// A guard for a class that the file does not import reads a cell, which that class fills: see handover/cells.ts.
const vm = require('node:vm');
const esbuild = require('esbuild');
const { inline } = require('../../packages/preset/dist/esbuild');
const { temporaryFolders } = require('../support/folders');

const makeFolder = temporaryFolders();

const FILES = {
  'package.json': {},
  'scale.ts': 'export const scale = { factor: 1 };',
  'shape.ts': 'export interface Shape { area(): number }',
  'square.ts': `
    import { scale } from './scale';
    import type { Shape } from './shape';
    export class Square implements Shape { area() { return 4 * scale.factor; } }`,
  'unused.ts': `
    import type { Shape } from './shape';
    export class Unused implements Shape { area() { return 0; } onlyInUnused() {} }`,
  'shapes.ts':
    "export type { Shape } from './shape'; export { Square } from './square'; export { Unused } from './unused';",
  'total.ts': `
    import { scale } from './scale';
    import type { Shape } from './shapes';
    /** @flatten */
    export const total = (shape: Shape) => shape.area() + scale.factor;`,
  'main.ts': `
    import { total } from './total';
    import { scale } from './scale';
    import { Square } from './square';
    apps.push({ total, scale, Square });`,
};

let bundle;
beforeAll(async () => {
  const options = { absWorkingDir: makeFolder(FILES), entryPoints: ['main.ts'], bundle: true, write: false };
  bundle = (await esbuild.build({ ...options, plugins: [inline()] })).outputFiles[0].text;
});

test('a class that loads after the flattened function is recognised', () => {
  const apps = [];
  vm.runInNewContext(bundle, { apps });
  const [{ total, scale, Square }] = apps;
  const stacks = [];
  Object.defineProperty(scale, 'factor', { get: () => (stacks.push(new Error().stack), 1) });
  expect(total(new Square())).toBe(5);
  expect(stacks.join()).not.toContain('.area');
});

test('a class that nothing imports stays out of the bundle', () => {
  expect(bundle).not.toContain('onlyInUnused');
});

test('an instance from a second copy of the modules uses the variables of that copy', () => {
  const context = vm.createContext({ apps: [] });
  vm.runInContext(bundle, context);
  vm.runInContext(bundle, context);
  const [first, second] = context.apps;
  second.scale.factor = 10;
  expect([first.total(new second.Square()), second.total(new first.Square())]).toEqual([41, 14]);
});
