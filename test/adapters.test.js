// What all adapters share, seen through esbuild's. The real hosts are in test/installed/adapters.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const esbuild = require('esbuild');
const { inline } = require('babel-preset-inline/esbuild');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();
const HALF = '/** @inline */\nexport const half = (n) => n / 2;';
const calling = (specifier) => `import { half } from '${specifier}';\nglobalThis.run = (n) => half(n);`;

/** Also gives the files that Babel compiled, and those that each module has the bundler watch. */
async function build(root, options, more) {
  const watched = {};
  const relative = (file) => path.relative(root, file);
  const recording = (callback) => async (module) => {
    const result = await callback(module);
    if (result) watched[relative(module.path)] = result.watchFiles.map(relative).sort();
    return result;
  };
  const setup = (real) =>
    inline(options).setup({ ...real, onLoad: (filter, callback) => real.onLoad(filter, recording(callback)) });
  const spy = jest.spyOn(require('@babel/core/lib/transform'), 'transformSync');
  const { outputFiles, warnings } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: ['main.js'],
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [{ name: 'inline', setup }],
    ...more,
  });
  const compiled = [...new Set(spy.mock.calls.map(([, { filename }]) => relative(filename)))].sort((a, b) =>
    a.localeCompare(b),
  );
  return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text), watched, compiled };
}

afterEach(() => jest.restoreAllMocks());

test('only files with work are compiled, and each depends on the files that it used', async () => {
  const root = makeFolder({
    'main.js': `import { plain } from './plain.js';\n${calling('./index.js')}\nglobalThis.plain = plain();`,
    'plain.js': "import { third } from './index.js';\nexport function plain() { return third(globalThis.n); }",
    'index.js': "export * from './third.js';\nexport { half } from './half.js';",
    'third.js': 'export function third(n) { return n / 3; }',
    'half.js': HALF,
  });
  const { code, watched, compiled } = await build(root);
  expect(code).toContain('(n) => n / 2');
  expect(compiled).toEqual(['half.js', 'main.js']);
  expect(watched['main.js']).toContain('half.js');
  expect(watched['main.js']).not.toContain('plain.js');
  expect(watched['plain.js']).toBeUndefined();
});

test.each(['(a, b) => a', '(a: number, b) => a', '({ a, b }) => a', '(a = 1, b) => a', 'async (a, b) => a'])(
  'an import of the unmarked arrow %s has nothing compiled',
  async (arrow) => {
    const root = makeFolder({ 'main.js': calling('./half.ts'), 'half.ts': `export const half = ${arrow};` });
    expect((await build(root)).compiled).toEqual([]);
  },
);

test('a constant is inlined from the second variable of a declaration that is exported later', async () => {
  const root = makeFolder({
    'main.js': "import { WIDE } from './sizes.js';\nconsole.log(WIDE);",
    'sizes.js': 'const BASE = 2, WIDE = 7;\nexport { BASE, WIDE };',
  });
  expect((await build(root)).code).toContain('console.log(7)');
});

test('a marked function on a cycle is inlined where a file with nothing to offer shows that to be safe', async () => {
  const root = makeFolder({
    'main.js': "import './world.js';",
    'world.js': `import './patch.js';\nimport { worlds } from './state.js';\n/** @inline */\nexport const worldOf = (id) => worlds[id];`,
    'state.js': "export const worlds = ['first'];",
    'patch.js': "import { worldOf } from './world.js';\nglobalThis.run = (id) => worldOf(id);",
  });
  const { code, watched } = await build(root);
  expect(vm.runInNewContext(`${code}; run(0)`)).toBe('first');
  expect(code).not.toContain('worldOf(');
  expect(watched['patch.js']).toContain('state.js');
});

test('a marked call of an import does not fail a build that keeps to each file', async () => {
  const root = makeFolder({
    'main.js': "import { half } from './half.js';\nglobalThis.run = (n) => /* @inline */ half(n);",
    'half.js': 'export const half = (n) => n / 2;',
  });
  expect((await build(root)).code).not.toContain('half(');
  expect((await build(root, {}, { bundle: false })).code).toContain('half(');
});

test('with auto, a file with only imports and calls is compiled, and its sources are followed', async () => {
  const root = makeFolder({
    'main.js': "import { half } from './index.js';\nglobalThis.result = half(globalThis.n);",
    'index.js': "export * from './half.js';",
    'half.js': "import { over } from './over.js';\nexport const half = (n) => over(n, 2);",
    'over.js': 'export function over(a, b) { return a / b; }',
  });
  const { code, watched } = await build(root, { functions: { auto: true } });
  expect(code).toContain('globalThis.n / 2');
  expect(watched['main.js']).toEqual(expect.arrayContaining(['half.js', 'index.js', 'over.js']));
});

test('tags and provided names work in a file that has nothing else to do', async () => {
  const root = makeFolder({
    'main.js': "import './tagged.js';\nglobalThis.run = (n) => half(n);",
    'tagged.js': "import './missing.js'; // [DEBUG/]\nglobalThis.api = /* [API] */ 0 /* [/API] */;",
    'lib/half.js': HALF,
  });
  const consts = { removeTags: ['DEBUG'], replaceTags: { API: '7' }, provide: { half: ['./lib/half.js', 'half'] } };
  const { code, watched } = await build(root, { consts });
  expect(vm.runInNewContext(`${code}; run(api)`)).toBe(3.5);
  expect(code).not.toContain('half');
  expect(watched['main.js']).toContain(path.join('lib', 'half.js'));
});

test('@flatten follows the calls into other files, and no other import', async () => {
  const root = makeFolder({
    'main.js': `import { half } from './half.js';\nimport { View } from './View.js';\nglobalThis.view = View;\n/** @flatten */\nglobalThis.run = (n) => half(n);`,
    'half.js': "import { over } from './over.js';\nexport const half = (n) => over(n, 2);",
    'over.js': 'export function over(a, b) { return a / b; }',
    'View.js': 'export function View() {}',
  });
  const { code, watched } = await build(root);
  expect(code).toContain('run = (n) => n / 2');
  expect(watched['main.js']).toContain('over.js');
  expect(watched['main.js']).not.toContain('View.js');
});

test('@flatten follows a provided name that a source calls', async () => {
  const root = makeFolder({
    'main.js': "import { half } from './half.js';\n/** @flatten */\nglobalThis.run = (n) => half(n);",
    'half.js': "import 'node:fs';\nexport const half = (n) => over(n, 2);",
    'divide.js': 'export function over(a, b) { return a / b; }',
  });
  const { watched } = await build(
    root,
    { consts: { provide: { over: ['./divide.js', 'over'] } } },
    { platform: 'node' },
  );
  expect(watched['main.js']).toContain('divide.js');
});

test('a workspace is inlined from, and an installed package is not', async () => {
  const root = makeFolder({ 'packages/ours/index.js': HALF, 'node_modules/theirs/index.js': HALF });
  fs.symlinkSync(path.join(root, 'packages/ours'), path.join(root, 'node_modules/ours'), 'junction');
  const built = async (name) => (fs.writeFileSync(path.join(root, 'main.js'), calling(name)), (await build(root)).code);
  expect(await built('ours')).toContain('run = (n) => n / 2');
  expect(await built('theirs')).toContain('run = (n) => half(n)');
});

test('a file that imports and sets `module.exports` still exports', async () => {
  const root = makeFolder({
    'main.js': "globalThis.result = require('./mixed.js');",
    'mixed.js': "import { half } from './half.js';\nmodule.exports = half(8);",
    'half.js': HALF,
  });
  const realm = {};
  vm.runInNewContext((await build(root)).code, realm);
  expect(realm.result).toBe(4);
});

test.each(['{ Vec }', 'type { Vec }', '{ type Vec }'])('a method is inlined through import %s', async (clause) => {
  const root = makeFolder({
    'main.js': "import './use.ts';",
    'use.ts': `import ${clause} from './vec.ts';\nglobalThis.run = (v: Vec) => v.twice();`,
    'vec.ts': 'export class Vec { x = 1; /** @inline */ twice() { return this.x * 2; } }',
  });
  const { code, watched } = await build(root);
  expect(code).toMatch(/twice === _?vecTwice\w* \? v\.x \* 2/);
  expect(watched['use.ts']).toContain('vec.ts');
  expect((await build(root, { assume: ['finalMethods'] })).code).toContain('run = (v) => v.x * 2');
});

test('`sources` narrows what is inlined from', async () => {
  const root = makeFolder({ 'main.js': calling('./half.js'), 'half.js': HALF, 'other.js': '' });
  expect((await build(root, { sources: 'other.js' })).code).toContain('run = (n) => half(n)');
});

test("an import means the bundler's file", async () => {
  const root = makeFolder({
    'main.js': calling('./half'),
    'half.js': HALF,
    'half.ios.js': HALF.replace('/ 2', '>> 1'),
  });
  expect((await build(root, {}, { resolveExtensions: ['.ios.js', '.js'] })).code).toContain('run = (n) => n >> 1');
  expect((await build(root)).code).toContain('run = (n) => n / 2');
});

test('an import means what a plugin resolves it to for that very importer', async () => {
  const logging = "import { NAME } from './name.js';\nlog(NAME);";
  const root = makeFolder({
    'main.js': "import './first.js';\nimport './second.js';",
    'first.js': logging,
    'second.js': logging,
    'name.js': "export const NAME = 'usual';",
    'other.js': "export const NAME = 'other';",
  });
  const redirect = ({ importer }) => (importer.endsWith('second.js') ? { path: path.join(root, 'other.js') } : null);
  const plugins = [{ name: 'redirect', setup: (each) => each.onResolve({ filter: /name/ }, redirect) }, inline()];
  const { code } = await build(root, {}, { plugins });
  expect(code.match(/log\(.*\)/g)).toEqual(['log("usual")', 'log("other")']);
});

test('a skip is an error of the build with its frame, and a warning is one of its warnings', async () => {
  const root = makeFolder({ 'main.js': '/** @inline */ async function later() {}\nlater();' });
  await expect(build(root)).rejects.toMatchObject({
    errors: [{ text: expect.stringMatching(/^\[[A-Z_]+\] [^]*> 2 \| later\(\);/) }],
  });
  expect((await build(root, { onSkip: 'warn' })).warnings).toEqual([expect.stringContaining('> 2 | later();')]);
});

test("a syntax error is the bundler's to report", async () => {
  const root = makeFolder({ 'main.js': `${HALF}\nhalf(` });
  await expect(build(root)).rejects.toMatchObject({ errors: [{ location: { file: 'main.js', line: 3 } }] });
});

test.each(['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', 'rspack', 'bun', 'next', 'metro'])(
  '/%s names a bad option at once',
  (entry) => {
    const adapter = require(`babel-preset-inline/${entry}`);
    const make = adapter.inline ?? ((options) => adapter.withInline({}, options));
    expect(() => make({ onSkp: 'warn' })).toThrow(/BAD_OPTION.*`onSkp`.*`onSkip`/s);
  },
);

test('a method whose mark stands before its function is inlined from another file', async () => {
  const root = makeFolder({
    'box.js':
      'export function Box(n) { this.n = n; }\nBox.prototype.half = /** @inline */ function () { return this.n / 2; };',
    'main.js': "import { Box } from './box.js';\nglobalThis.run = (n) => new Box(n).half();",
  });
  const { code } = await build(root);
  expect(vm.runInNewContext(`${code}; run(4)`)).toBe(2);
  expect(code.split('/ 2')).toHaveLength(3);
});

test('a short file that flattens other files takes in as much as one function may', async () => {
  const steps = Array.from({ length: 12 }, (_, n) => `total += mix(total, ${n});`).join(' ');
  const root = makeFolder({
    'main.js':
      "import { all } from './all.js';\n/** @flatten */ function run(n) { return all(n); }\nglobalThis.run = run;",
    'all.js': `import { mix } from './mix.js';\nexport function all(total) { ${steps} return total; }`,
    'mix.js': `export const mix = (a, b) => (${'a * b + a / (b + 1) - '.repeat(20)}a) % 11;`,
  });
  const { code } = await build(root);
  expect(code).not.toContain('mix(');
  expect(code.match(/% 11/g)).toHaveLength(12);
});

test('a file that is too deep for Babel only gets a warning, though a `@flatten` reaches it', async () => {
  const root = makeFolder({
    'main.js': "import { sum } from './sum.js';\n/** @flatten */\nexport const run = (n) => sum(n);",
    'sum.js': `export function sum(n) { return ${Array(30_000).fill('n').join(' + ')}; }`,
  });
  const { warnings } = await build(root);
  expect(warnings).toContainEqual(expect.stringContaining('[NOT_PARSED]'));
});

test('the type imports of a source do not each start the run again', async () => {
  const names = Array.from({ length: 20 }, (_, n) => `T${n}`);
  const root = makeFolder({
    'main.js': calling('./half.ts'),
    'half.ts': `${names.map((name) => `import type { ${name} } from './${name}.ts';\n`).join('')}${HALF}
      export class Holder { /** @inline */ first(${names.map((name) => `a${name}: ${name}`).join()}) { return aT0.size(); } }`,
    ...Object.fromEntries(names.map((name) => [`${name}.ts`, `export type ${name} = number;`])),
  });
  const { code } = await build(root);
  const { calls } = require('@babel/core/lib/transform').transformSync.mock;
  expect(code).toContain('(n) => n / 2');
  expect(calls.filter(([, { filename }]) => filename.endsWith('main.js')).length).toBeLessThan(4);
});
