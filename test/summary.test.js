// The line at the end of a build, seen through esbuild's adapter. The other hosts are in test/installed/adapters.
const esbuild = require('esbuild');
const { inline } = require('babel-preset-inline/esbuild');
const { temporaryFolders, writeFiles } = require('./support/folders');

const makeFolder = temporaryFolders();
const TWICE = '/** @inline */\nexport const twice = (n) => n * 2 + 1000000;';
const FILES = { 'twice.js': TWICE, 'main.js': "import { twice } from './twice.js';\nlog(twice(a), twice(b));" };

let printed;
beforeEach(() => {
  printed = '';
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => (printed += text));
});
afterEach(() => {
  jest.restoreAllMocks();
  delete process.env.BABEL_INLINE;
});

const configOf = (files, options, more) => ({
  absWorkingDir: makeFolder(files),
  entryPoints: ['main.js'],
  bundle: true,
  write: false,
  plugins: [inline(options)],
  ...more,
});

async function lineOf(...given) {
  printed = '';
  await esbuild.build(configOf(...given));
  return printed;
}

test('gives the counts, the change in size and the next command', async () => {
  const bytes =
    'log(a*2+1000000,b*2+1000000);export{};'.length - "import{twice}from'./twice.js';log(twice(a),twice(b));".length;
  expect(await lineOf(FILES)).toBe(
    `[inline] 2 calls inlined (0 guarded), 0 constants, 0 marked calls stayed, ${bytes} bytes. More: npx babel-inline explain .\n`,
  );
});

test('spaces, comments and source maps do not count as bytes', async () => {
  const loose = {
    ...FILES,
    'main.js': `// Note\n${FILES['main.js'].replaceAll(', ', ' ,\n\n  ').replaceAll(';', '')}`,
  };
  expect(await lineOf(loose, {}, { sourcemap: 'inline' })).toBe(await lineOf(FILES));
});

test('counts guards, constants and marked calls that stay, but not what @flatten leaves', async () => {
  const main = `const LIMIT = 3;
    export class Box { /** @inline */ size() { return this.n + 1; } }
    /** @inline */ async function later() {}
    export const sizeOf = (box) => box.size();
    /** @flatten */ export function run() { return unknown(LIMIT); }
    later();`;
  expect(await lineOf({ 'main.js': main }, { onSkip: 'ignore' })).toMatch(
    / 1 call inlined \(1 guarded\), 1 constant, 1 marked call stayed, \+\d+ bytes/,
  );
});

test('says so when nothing was inlined, and when inlining is off', async () => {
  expect(await lineOf({ 'main.js': 'log(1);' })).toMatch(/ 0 calls inlined .* \+0 bytes/);
  process.env.BABEL_INLINE = 'off';
  expect(await lineOf(FILES)).toBe('[inline] Nothing inlined, since BABEL_INLINE is off.\n');
});

test.each([
  ['summary: false', { summary: false }, {}],
  ['a low log level', {}, { logLevel: 'warning' }],
  ['a development build', {}, { define: { 'process.env.NODE_ENV': '"development"' } }],
])('is left out for %s', async (_, options, more) => {
  expect(await lineOf(FILES, options, more)).toBe('');
});

test('a rebuild starts from zero, and is silent if nothing has changed', async () => {
  const config = configOf(FILES);
  const context = await esbuild.context(config);
  await context.rebuild();
  await context.rebuild();
  writeFiles(config.absWorkingDir, { 'main.js': 'log(1);' });
  await context.rebuild();
  await context.dispose();
  expect(printed.match(/\d+ calls inlined/g)).toEqual(['2 calls inlined', '0 calls inlined']);
});

test('refuses a summary that is no boolean', () => {
  expect(() => inline({ summary: 'no' })).toThrow('the option `summary` must be true or false, not "no".');
});
