// The hosts are imitated here, by the name that they give Babel. test/freshness runs the real ones.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { fingerprint } = require('../..');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const sources = ['lib/**/*.js'];
const scaleBy = (factor) => `/* @inline */ export const scale = (n) => n * ${factor};`;
const mainWith = (specifier) => `import { scale } from '${specifier}';\nexport default (n) => scale(n) + scale(n);`;
const inlined = (factor) => `export default n => n * ${factor} + n * ${factor};`;

const project = (files) =>
  makeFolder({ 'package.json': {}, 'lib/scale.js': scaleBy(2), 'main.js': mainWith('./lib/scale'), ...files });

let warn;
beforeEach(() => {
  warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  jest.replaceProperty(process, 'argv', ['node', 'build.js']);
  jest.replaceProperty(process, 'env', { ...process.env });
});
afterEach(() => jest.restoreAllMocks());

describe('a process that goes on calling Babel', () => {
  /** With the same `presets` each time, Babel reuses its plugins. */
  function compilerOf(root) {
    const presets = [[require.resolve('../..'), { sources }]];
    return (changes = {}) => compileFile(writeFiles(root, changes), 'main.js', undefined, { presets }).code;
  }

  test('sees every edit at once, though the size and the modification time stay the same', () => {
    const root = project();
    const compile = compilerOf(root);
    for (let factor = 2; factor < 10; factor++) {
      writeFiles(root, { 'lib/scale.js': scaleBy(factor) });
      fs.utimesSync(path.join(root, 'lib/scale.js'), 1000, 1000);
      expect(compile()).toBe(inlined(factor));
    }
  });

  test('sees an edit of what the source imports, of a barrel, and a new side effect', () => {
    const compile = compilerOf(
      project({
        'lib/scale.js': "export * from './a.js';",
        'lib/a.js': `import { FACTOR } from './factor.js';\n${scaleBy('FACTOR')}`,
        'lib/b.js': scaleBy(4),
        'lib/factor.js': 'export const FACTOR = 2;',
      }),
    );
    expect(compile()).toBe(inlined(2));
    expect(compile({ 'lib/factor.js': 'export const FACTOR = 3;' })).toBe(inlined(3));
    expect(compile({ 'lib/factor.js': 'export const FACTOR = 3; start();' })).toMatch(
      /scale;\s*return n \* FACTOR \+ n \* FACTOR;/,
    );
    expect(compile({ 'lib/scale.js': "export * from './b.js';" })).toBe(inlined(4));
  });

  test('sees an edit of a class that only a type leads to', () => {
    const bodyWith = (factor) => `export class Body { speed() { return this.x * ${factor}; } }`;
    const root = makeFolder({
      'package.json': {},
      'body.ts': bodyWith(2),
      'entity.ts': "import type { Body } from './body';\nexport interface Entity { body: Body }",
      'main.ts':
        "import type { Entity } from './entity';\n/** @flatten */ export const f = (e: Entity) => e.body.speed();",
    });
    const compile = () => compileFile(root, 'main.ts', { sources: ['*.ts'] }).code;
    expect(compile()).toContain('x * 2');
    writeFiles(root, { 'body.ts': bodyWith(3) });
    expect(compile()).toContain('x * 3');
  });

  test('has a source hand its methods over only while a `@flatten` reaches it', () => {
    const mainWith = (mark) => `import { Vec } from './lib/vec.js';\n${mark} export const f = () => new Vec().size();`;
    const root = project({ 'lib/vec.js': 'export class Vec { size() { return 1; } }', 'main.js': mainWith('') });
    const states = ['', '/** @flatten */', ''].map((mark) => {
      writeFiles(root, { 'main.js': mainWith(mark) });
      return [compileFile(root, 'lib/vec.js', { sources }).code.includes('handOver'), fingerprint(sources, root)];
    });
    expect(states.map(([handsOver]) => handsOver)).toEqual([false, true, false]);
    expect(new Set(states.map(([, hash]) => hash)).size).toBe(2);
  });

  test('sees an edit of a module in a barrel that the importer takes nothing from', () => {
    const compile = compilerOf(
      project({
        'lib/scale.js': "export * from './inner.js'; export * from './other.js';",
        'lib/inner.js': "export * from './a.js';",
        'lib/a.js': scaleBy(2),
        'lib/other.js': 'export const other = 1;',
      }),
    );
    expect(compile()).toBe(inlined(2));
    expect(compile({ 'lib/other.js': 'export const other = start();' })).toContain('import { scale }');
    expect(() => compile({ 'lib/other.js': scaleBy(3) })).toThrow('AMBIGUOUS_IMPORT');
    expect(compile({ 'lib/a.js': 'export {};' })).toBe(inlined(3));
  });

  test('sees a new file that takes over an import, and a source that breaks and is mended', () => {
    const compile = compilerOf(project({ 'lib/math/index.js': scaleBy(3), 'main.js': mainWith('./lib/math') }));
    expect(compile()).toBe(inlined(3));
    expect(compile({ 'lib/math.js': scaleBy(4) })).toBe(inlined(4));
    expect(compile({ 'lib/math.js': 'export {' })).toContain('scale(n)');
    expect(compile({ 'lib/math.js': scaleBy(5) })).toBe(inlined(5));
  });

  test('sees an edit of the tsconfig that another one extends', () => {
    const aliasOf = (file) => ({ 'base.json': { compilerOptions: { paths: { math: [file] } } } });
    const files = {
      'tsconfig.json': { extends: './base.json' },
      'lib/other.js': scaleBy(3),
      'main.js': mainWith('math'),
    };
    const compile = compilerOf(project(files));
    expect(compile(aliasOf('./lib/scale.js'))).toBe(inlined(2));
    expect(compile(aliasOf('./lib/other.js'))).toBe(inlined(3));
  });
});

describe('fingerprint', () => {
  test('follows the contents and the names of the sources, and nothing else', () => {
    const hash = fingerprint(sources, project());
    expect(hash).toMatch(/^[0-9a-f]{32}$/);
    expect(fingerprint(sources, project({ 'main.js': '' }))).toBe(hash);
    for (const change of [{ 'lib/scale.js': scaleBy(3) }, { 'lib/new.js': '' }, { 'tsconfig.json': {} }]) {
      expect(fingerprint(sources, project(change))).not.toBe(hash);
    }
  });

  test('says what is wrong with its argument', () => {
    expect(() => fingerprint({ sources })).toThrow('takes the globs of the option "sources"');
    expect(() => fingerprint('none/*.js', project())).toThrow('"none/*.js" in the option "sources" matches no');
  });
});

describe('hosts', () => {
  const under = (name, root, options, envName = 'production') =>
    compileFile(root, 'main.js', { sources, ...options }, { caller: name && { name }, envName });
  const inMetroConfig = (root) =>
    vm.runInNewContext(
      'fingerprint(sources, root)',
      { fingerprint, sources, root },
      path.join(root, 'metro.config.js'),
    );

  const outcomeOf = ({ code, metadata }) => ({
    code,
    skips: metadata.inlining.map((each) => each.code),
    warnings: warn.mock.calls,
  });
  /** The calls stay, each is reported, and there is one warning. */
  const staleWith = (advice) => ({
    code: expect.stringContaining('scale(n) + scale(n)'),
    skips: ['STALE_HOST', 'STALE_HOST'],
    warnings: [[expect.stringContaining(advice)]],
  });

  test.each([undefined, '@babel/cli', 'babel-loader'])('%s needs nothing', (name) => {
    expect(under(name, project()).code).toBe(inlined(2));
  });

  describe.each(['babel-jest', '@babel/register'])('%s', (name) => {
    test('needs a fingerprint, but does not fail without one', () => {
      const root = project();
      expect(outcomeOf(under(name, root, { onSkip: 'error' }))).toEqual(staleWith('Set the option "fingerprint"'));
      expect(under(name, root, { fingerprint: fingerprint(sources, root) }).code).toBe(inlined(2));
    });

    test('is not content with an old one', () => {
      const root = project();
      const old = fingerprint(sources, root);
      expect(outcomeOf(under(name, writeFiles(root, { 'lib/scale.js': scaleBy(3) }), { fingerprint: old }))).toEqual(
        staleWith('as they are now'),
      );
    });
  });

  test.each([
    ['some-other-host', 'nothing shows that some-other-host'],
    ['next-babel-turbo-loader', 'babel-preset-inline/next'],
  ])('%s is not trusted, even with a fingerprint', (name, advice) => {
    const root = project();
    expect(outcomeOf(under(name, root, { fingerprint: fingerprint(sources, root) }))).toEqual(staleWith(advice));
  });

  test('Jest watching in one process is left alone, and does not share a cache key with a single run', () => {
    const root = project();
    const single = fingerprint(sources, root);
    process.argv.push('--watch', '--runInBand');
    expect(fingerprint(sources, root)).not.toBe(single);
    expect(outcomeOf(under('babel-jest', root, { fingerprint: fingerprint(sources, root) }))).toEqual(
      staleWith('in memory'),
    );
  });

  test("Metro needs the fingerprint in its own config: Babel's does nothing for its cache", () => {
    const root = project();
    expect(outcomeOf(under('metro', root, { fingerprint: fingerprint(sources, root) }))).toEqual(
      staleWith('cacheVersion'),
    );
    inMetroConfig(root);
    expect(under('metro', root).code).toBe(inlined(2));
  });

  test.each([
    ['a development bundle', [], 'development'],
    ['a production bundle from a running server', ['start'], 'production'],
  ])('Metro is left alone for %s', (_, words, envName) => {
    const root = project();
    process.argv.push(...words);
    inMetroConfig(root);
    expect(outcomeOf(under('metro', root, {}, envName))).toEqual(staleWith('a running Metro server'));
  });

  test('a tsconfig that no source has must be listed', () => {
    const root = project({
      'app/tsconfig.json': { compilerOptions: { paths: { math: ['../lib/scale.js'] } } },
      'app/main.js': mainWith('math'),
    });
    expect(outcomeOf(compileFile(root, 'app/main.js', { sources }))).toEqual(
      staleWith(path.join(root, 'app/tsconfig.json')),
    );
    expect(compileFile(root, 'app/main.js', { sources: [...sources, 'app/tsconfig.json'] }).code).toBe(inlined(2));
  });

  test("constants stay too, while a file's own functions are inlined as ever", () => {
    const root = project({
      'lib/scale.js': 'export const FACTOR = 2;',
      'main.js':
        "import { FACTOR } from './lib/scale';\nconst __INLINE__f = (n) => n * FACTOR;\nexport default (n) => __INLINE__f(n);",
    });
    expect(under('babel-jest', root).code).toBe(
      "import { FACTOR } from './lib/scale';\nexport default n => n * FACTOR;",
    );
    expect(warn).toHaveBeenCalledTimes(1);
  });
});
