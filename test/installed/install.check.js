// Installs the packages into empty folders, in each way that the README offers, and uses them there.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { copyTracked, pack, ROOT, run } = require('./shell');

const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');

/** For each plugin, a program that only works, or only loses the word `gone`, if that plugin ran. */
const SAMPLES = {
  'inline-functions': {
    source: "function __INLINE__orBlank(v) { return v ?? 'blank'; }\nconsole.log(__INLINE__orBlank(globalThis.none));",
    printed: 'blank',
    gone: 'orBlank',
    optionsType: 'InlineFunctionsOptions',
  },
  nofn: {
    source: 'console.log(nofn.map([1, 2], (n) => n * 2).join());',
    printed: '2,4',
    gone: 'nofn',
    optionsType: 'NofnOptions',
  },
  'inline-consts': {
    source: 'const SIDE = 7;\nconsole.log(`${SIDE * SIDE}`);',
    printed: '49',
    gone: 'SIDE *',
    optionsType: 'InlineConstsOptions',
  },
};
const PLUGINS = Object.keys(SAMPLES);

const makeFolder = temporaryFolders();

/** A clone with nothing installed or built. */
function freshClone() {
  const clone = copyTracked(ROOT, makeFolder());
  const git = (...args) => run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--no-verify', '--no-gpg-sign', '--message', 'Snapshot');
  return clone;
}

/** An empty project with Babel and one package. The lock file only chooses versions: npm drops what nothing needs. */
function projectWith(specifier) {
  const { packages } = require('../../examples/babel-7/package-lock.json');
  const { '': _app, 'node_modules/babel-preset-inline': _ours, ...versions } = packages;
  const project = makeFolder({
    'package.json': { private: true },
    'package-lock.json': { lockfileVersion: 3, packages: { '': {}, ...versions } },
  });
  const pinned = (name) => `${name}@${versions[`node_modules/${name}`].version}`;
  run(project, 'npm', 'install', '--save-dev', pinned('@babel/core'), pinned('@babel/cli'), specifier);
  return project;
}

/** Compiles the samples of these plugins as one file, and runs it. */
function expectCompiled(project, plugins, compile = () => run(project, 'npx', 'babel', 'sample.js')) {
  const samples = plugins.map((plugin) => SAMPLES[plugin]);
  writeFiles(project, { 'sample.js': samples.map((sample) => sample.source).join('\n') });
  const code = compile();
  for (const { gone } of samples) expect(code).not.toContain(gone);
  expect(run(project, 'node', '--eval', code)).toBe(samples.map((sample) => sample.printed).join('\n'));
}

/** Checks the installed declarations too, with no other types at hand, as Node and as a bundler resolve them. */
function expectTypesToHold(project, files) {
  writeFiles(project, files);
  for (const module of ['node16', 'preserve']) {
    const compilerOptions = { module, target: 'es2022', strict: true, noEmit: true, skipLibCheck: false, types: [] };
    writeFiles(project, { 'tsconfig.json': { compilerOptions, files: Object.keys(files) } });
    expect(run(project, 'node', TSC)).toBe('');
  }
}

function missingDocs(installed) {
  const bundle = fs.readFileSync(require.resolve(installed), 'utf8');
  const pages = bundle.match(/docs\/[\w-]+\.md/g);
  expect(pages).toContain('docs/nofn.md');
  return pages.filter((page) => !fs.existsSync(path.join(installed, page)));
}

function asBothKinds(name, source) {
  return { [`${name}.mts`]: source, [`${name}.cts`]: source };
}

function optionsTest(specifier, type) {
  return `
    import entry, { type ${type} as Options } from '${specifier}';
    const options: Options = { onSkip: 'warn', sources: ['src/*.js'] };
    entry({}, options);
    // @ts-expect-error
    const illTyped: Options = { onSkip: 'loudly' };
    // @ts-expect-error
    const unknown: Options = { onskip: 'warn' };`;
}

let clone;
let tarballs;

beforeAll(() => {
  clone = freshClone();
  // Packing comes first, since it must need no step before it.
  const destination = makeFolder();
  const packed = PLUGINS.map((plugin) => [plugin, pack(clone, destination, '--workspace', `babel-plugin-${plugin}`)]);
  tarballs = { ...Object.fromEntries(packed), root: pack(clone, destination) };
});

describe('in the checkout', () => {
  const pair = ['nofn', 'inline-functions'];

  test('npx babel --plugins inline-functions', () => {
    const compile = () => run(clone, 'npx', 'babel', '--plugins', 'inline-functions', 'sample.js');
    expectCompiled(clone, ['inline-functions'], compile);
  });

  describe.each([[pair], [pair.toReversed()]])('the plugins %j', (plugins) => {
    afterEach(() => fs.rmSync(path.join(clone, '.babelrc'), { force: true }));

    test('in a .babelrc', () => {
      expectCompiled(writeFiles(clone, { '.babelrc': { plugins } }), pair);
    });

    test('in transformSync', () => {
      const source = "fs.readFileSync('sample.js', 'utf8')";
      const script = `require('@babel/core').transformSync(${source}, ${JSON.stringify({ plugins })}).code`;
      expectCompiled(clone, pair, () => run(clone, 'node', '--print', script));
    });
  });
});

describe.each(PLUGINS)('the tarball of %s, alone', (plugin) => {
  const name = `babel-plugin-${plugin}`;
  let project;
  beforeAll(() => {
    project = projectWith(tarballs[plugin]);
  });

  test('works under its short name', () => {
    expectCompiled(writeFiles(project, { '.babelrc': { plugins: [plugin] } }), [plugin]);
  });

  test('has the docs that its messages point to', () => {
    expect(missingDocs(path.join(project, 'node_modules', name))).toEqual([]);
  });

  test('has its licence and its README', () => {
    const files = fs.readdirSync(path.join(project, 'node_modules', name));
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
  });

  test('has typed options', () => {
    expectTypesToHold(project, asBothKinds('options', optionsTest(name, SAMPLES[plugin].optionsType)));
  });
});

describe.each([
  ['from a git URL', () => `git+${pathToFileURL(freshClone()).href}`],
  ['from npm pack', () => tarballs.root],
])('the root package %s', (_, specifier) => {
  let project;
  beforeAll(() => {
    project = projectWith(specifier());
  });

  test('works as "presets": ["inline"]', () => {
    expectCompiled(writeFiles(project, { '.babelrc': { presets: ['inline'] } }), PLUGINS);
  });

  test.each(PLUGINS)('offers the plugin %s', (plugin) => {
    expectCompiled(writeFiles(project, { '.babelrc': { plugins: [`babel-preset-inline/${plugin}`] } }), [plugin]);
  });

  test('has the docs that its messages point to', () => {
    expect(missingDocs(path.join(project, 'node_modules', 'babel-preset-inline'))).toEqual([]);
  });

  test('has the command babel-inline', () => {
    writeFiles(project, { '.babelrc': { presets: ['inline'] }, 'sample.js': SAMPLES['inline-functions'].source });
    expect(run(project, 'npx', 'babel-inline', 'explain', 'sample.js')).toContain('1 inlined, 0 skipped');
  });

  test('gives default and named imports to native ES modules', () => {
    const source = `
        import preset, { fingerprint } from 'babel-preset-inline';
        import companion from 'babel-preset-inline/rollup';
        import nofn, { sum } from 'babel-preset-inline/runtime';
        import 'babel-preset-inline/global';
        console.log(typeof preset, typeof fingerprint('*.js'), typeof companion().name, nofn.sum([1, 2]), sum([3, 4]));`;
    expect(run(writeFiles(project, { 'esm.mjs': source }), 'node', 'esm.mjs')).toBe('function string string 3 7');
  });

  test('has typed options', () => {
    const entries = PLUGINS.map((plugin) => optionsTest(`babel-preset-inline/${plugin}`, SAMPLES[plugin].optionsType));
    const preset = `
        import { fingerprint, type PresetOptions as Options } from 'babel-preset-inline';
        import companion from 'babel-preset-inline/rollup';
        const options: Options = {
          fingerprint: fingerprint(['src/*.js']),
          functions: { prefix: false, remove: true },
          consts: { define: { __DEV__: false } },
          nofn: false,
        };
        const name: string = companion().name;
        // @ts-expect-error
        const illTyped: Options = { functions: { prefix: 1 } };`;
    const tests = [preset, optionsTest('babel-preset-inline', 'PresetOptions'), ...entries].map((source, index) =>
      asBothKinds(`options${index}`, source),
    );
    expectTypesToHold(project, Object.assign({}, ...tests));
  });

  test.each(['module', 'commonjs'])('passes the type tests in a project of type %s', (type) => {
    const folder = path.join(ROOT, 'test/types');
    const tests = fs
      .readdirSync(folder)
      .filter((file) => file.endsWith('.ts'))
      .map((file) => [`${type}/${file}`, fs.readFileSync(path.join(folder, file), 'utf8')]);
    expectTypesToHold(writeFiles(project, { [`${type}/package.json`]: { type } }), Object.fromEntries(tests));
  });
});
