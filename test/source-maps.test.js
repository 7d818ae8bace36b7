// What test/bundles/throws.test.js does not reach: Babel's own options, and plugins beside ours.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const babel = require('@babel/core');
const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const { temporaryFolders, writeFiles } = require('./support/folders');
const { OPTIONS, throwingProject, topFrames } = require('./support/throwing-project');

const makeFolder = temporaryFolders();
const compile = (root, file, options, ours = { sources: '*.js' }) =>
  babel.transformFileSync(path.join(root, file), { cwd: root, presets: [[require('..'), ours]], ...options });

const FILES = {
  'half.js': `${'\n'.repeat(20)}/** @inline */ export const half = (n) => n.size / 2;`,
  'main.js': "import { half } from './half.js';\nexport const run = (box) =>\n  half(box);",
};

/** The files and lines that a map names. */
function placesIn(map) {
  const places = new Set();
  eachMapping(new TraceMap(map), ({ source, originalLine }) => source && places.add(`${source}:${originalLine}`));
  return [...places].sort((a, b) => a.localeCompare(b));
}

test.each([1, 2, 3])('with retainLines and no map, a throw is reported within its own case (seed %i)', (seed) => {
  const files = throwingProject(seed);
  const root = makeFolder({ ...files, 'package.json': { type: 'module' } });
  writeFiles(root, { 'src/main.js': compile(root, 'src/main.js', { retainLines: true }, OPTIONS).code });
  const frames = topFrames(execFileSync(process.execPath, ['src/main.js'], { cwd: root, encoding: 'utf8' }));
  const lines = files['src/main.js'].split('\n');
  const caseOf = (line) => lines.slice(0, line).filter((each) => each.startsWith('attempt(')).length - 1;
  const inCases = frames.flatMap((frame, index) => {
    const line = Number(/^main\.js:(\d+)/.exec(frame)?.[1]);
    return line ? [[index, caseOf(line)]] : [];
  });
  expect(inCases.length).toBeGreaterThan(50);
  expect(inCases.filter(([index, found]) => index !== found)).toEqual([]);
});

test('a map changes neither the code nor the tree', () => {
  const root = makeFolder(FILES);
  const [mapped, plain] = [true, false].map((sourceMaps) => compile(root, 'main.js', { sourceMaps, ast: true }));
  expect(placesIn(mapped.map)).toContain('half.js:21');
  expect(mapped.code).toBe(plain.code);
  expect(JSON.stringify(mapped.ast)).toBe(JSON.stringify(plain.ast));
});

test("the importer's own map applies to its own code only", () => {
  const inputSourceMap = { version: 3, sources: ['main.ts'], names: [], mappings: 'AAUA;AACA;AACA' };
  const { map } = compile(makeFolder(FILES), 'main.js', { sourceMaps: true, inputSourceMap });
  expect(placesIn(map)).toEqual(['half.js:21', 'main.ts:12', 'main.ts:13']);
});

test('pasted code maps to its call when another plugin prints the file', () => {
  const plugins = [{ generatorOverride: (ast, options, code, generate) => generate(ast, options, code) }];
  const { code, map } = compile(makeFolder(FILES), 'main.js', { sourceMaps: true, plugins });
  expect(code).toContain('box.size / 2');
  expect(placesIn(map)).toEqual(['main.js:2', 'main.js:3']);
});

test('pasted code maps to its call in the Babel plugin of Rollup, which would drop a second file', () => {
  const companion = require('../packages/preset/dist/rollup').default();
  companion.buildStart.call({});
  const { code, map } = compile(makeFolder(FILES), 'main.js', {
    sourceMaps: true,
    caller: { name: '@rollup/plugin-babel' },
  });
  companion.buildEnd.call({});
  expect(code).toContain('box.size / 2');
  expect(placesIn(map)).toEqual(['main.js:2', 'main.js:3']);
});

test.each([
  ['missing', 'missing.map', {}],
  ['not a map', 'bad.map', { 'bad.map': '{"sources":' }],
  ['outside its package', '../other.map', { '../other.map': { version: 3, sources: ['other.ts'], mappings: 'AAAA' } }],
])("a source's own map is ignored if it is %s", (_, url, more) => {
  const half = `${FILES['half.js']}\n//# sourceMappingURL=${url}`;
  const root = makeFolder({ ...FILES, ...more, 'package.json': {}, 'half.js': half });
  expect(placesIn(compile(root, 'main.js', { sourceMaps: true }).map)).toContain('half.js:21');
});
