// webpack and Rspack, from versions that are too old to the newest, with loaders and plugins that change modules.
const fs = require('node:fs');
const { packedApps, summariesIn } = require('../apps');
const { CASES } = require('./loaders/cases');

const app = packedApps()('loaders');
/** Old versions of webpack hash with MD4. */
const NODE = 'node --openssl-legacy-provider';

describe.each(['webpack', 'webpack-oldest', '@rspack/core', 'rspack-oldest'])('%s', (host) => {
  let results;
  beforeAll(() => {
    app.sh(`${NODE} ${JSON.stringify(require.resolve('./loaders/build-cases'))} ${host} results.json`);
    results = JSON.parse(app.read('results.json'));
  });

  test.each(CASES.filter(({ hosts }) => hosts?.test(host) ?? true))('$name', (each) => {
    const { plain, inlined } = results[each.name];
    expect([plain.prints, inlined.prints]).toEqual([each.prints, each.printsWithUs ?? each.prints]);
    expect(inlined.warnings).toEqual(each.warns ? [each.warns] : []);
    expect(inlined.bundle).toContain('height * 222');
    expect(inlined.bundle.includes('width * 111')).toBe(!each.staysInFile);
    expect(inlined.bundle).toContain(each.has ?? '');
  });
});

/** Writes a project, and gives a function that builds it in a new process and runs it. `config` may read `STAGE`. */
function project(host, files, config, options = '{}') {
  fs.rmSync(app.at('project'), { recursive: true, force: true });
  const build = `const path = require('node:path'), host = require('${host}'), pack = host.rspack ?? host, { STAGE } = process.env;
    const { inline } = require('babel-preset-inline/${host.includes('rspack') ? 'rspack' : 'webpack'}');
    const at = (file) => path.join(__dirname, file), config = ${config};
    const compiler = pack({ mode: 'none', context: __dirname, entry: './main.js', output: { path: at('dist') },
      ...(host.version?.startsWith('4.') ? { stats: 'none' } : { infrastructureLogging: { level: 'warn' } }), ...config,
      plugins: [...(config.plugins ?? []), inline(${options})] });
    compiler.run((error, stats) => {
      if (error || stats.hasErrors()) throw error ?? stats.toString();
      const { warnings, modules } = stats.toJson({ all: false, warnings: true, modules: true, cachedModules: true });
      for (const warning of warnings) console.log(warning.message ?? warning);
      if (modules.every(({ built }) => !built)) console.log('From the cache:');
      compiler.close?.(() => {});
      require('./dist/main.js');
    });`;
  for (const [file, text] of Object.entries({ ...files, 'build.js': build })) {
    app.write({ [`project/${file}`]: text });
    // Caches distrust a file that is new.
    fs.utimesSync(app.at('project', file), 1e9, 1e9);
  }
  return (stage = '') => app.sh(`STAGE=${stage} ${NODE} project/build.js`);
}

test.each(['webpack-4', 'webpack-older', 'rspack-older'])('%s keeps to each file, and says so once', (host) => {
  const files = {
    'main.js': `import { scale } from './scale.js';
      import './other.js';
      /** @inline */ const grow = (size) => size * 222;
      console.log([(size) => scale(size), (size) => grow(size)].map((probe) => / \\* \\d/.test(probe)).join());`,
    'other.js': "import { scale } from './scale.js';\n/* @inline */ scale(1);",
    'scale.js': '/** @inline */ export const scale = (size) => size * 111;',
  };
  const printed = project(host, files, '{}')();
  expect(printed.match(/\[[A-Z]+_[A-Z_]+\]/g)).toEqual(['[OLD_HOST]']);
  expect(printed).toMatch(/\nfalse,true$/);
});

describe.each(['webpack', '@rspack/core'])('under %s', (host) => {
  test.each(['function () { return SECRET; }', '() => SECRET', 'class { get() { return SECRET; } }'])(
    'an unused `export default %s` does not ship what was inlined into it',
    (value) => {
      const files = {
        'main.js': `import { title } from './page.js';
          import used from './used.js';
          console.log(title(), used(), used.name === 'default');`,
        'page.js': `import { SECRET } from './secret.js';\nexport const title = () => 'title';\nexport default ${value};`,
        'used.js': "const WORD = 'word';\nexport default () => WORD;",
        'secret.js': "export const SECRET = 'for the server';",
      };
      const config = "{ mode: 'production' }";
      const plain = project(host, files, config, '{ consts: false }')();
      expect(plain).toMatch(/title word (true|false)$/);
      expect(project(host, files, config)()).toBe(plain);
      expect(app.read('project/dist/main.js')).not.toContain('for the server');
    },
  );

  test('an unused default export is not shipped once its module has lost an importer', () => {
    const files = {
      'main.js': "import { SIZE } from './shared.js';\nconsole.log(SIZE);\nimport('./lazy.js');",
      'lazy.js': "import { title } from './shared.js';\nglobalThis.title = title;",
      'shared.js': "export const SIZE = 7;\nexport function title() {}\nexport default () => 'for the server';",
    };
    expect(project(host, files, "{ mode: 'production', target: 'node' }")()).toMatch(/7$/);
    const bundles = fs.readdirSync(app.at('project/dist')).map((name) => app.read(`project/dist/${name}`));
    expect(bundles.join()).not.toContain('for the server');
  });
});

describe('a cache on disk', () => {
  const WEBPACK = "cache: { type: 'filesystem', cacheDirectory: at('cache') }";
  const RSPACK = "cache: { type: 'persistent', storage: { type: 'filesystem', directory: at('cache') } }";
  const LOADER = `module: { rules: [{ test: /\\.js$/, loader: 'cache-loader', options: { cacheDirectory: at('cache') } }] }`;
  const THREADS = `module: { rules: [{ test: /\\.js$/, loader: 'thread-loader', options: { workers: 1, poolRespawn: true } }] }`;
  const REPLACED = "plugins: [new pack.NormalModuleReplacementPlugin(/^stage$/, at(STAGE + '.js'))]";
  const STAGES = {
    'main.js': "import { NAME } from 'stage';\nconsole.log(NAME);",
    'staging.js': "export const NAME = 'staging';",
    'live.js': "export const NAME = 'live';",
  };

  test.each([
    ['webpack', 'webpack', WEBPACK],
    ['the oldest webpack', 'webpack-oldest', WEBPACK],
    ['Rspack', '@rspack/core', RSPACK],
    ['cache-loader', 'webpack', LOADER],
  ])('of %s is not used with other options', (_, host, cache) => {
    const files = { 'main.js': 'console.log(__STAGE__);' };
    const builtFor = project(host, files, `{ ${cache} }`, '{ consts: { define: { __STAGE__: STAGE } } }');
    expect(['staging', 'live'].map(builtFor)).toEqual(['staging', 'live']);
  });

  test.each(['webpack', 'webpack-oldest'])('of %s is used until an import means another file', (host) => {
    const builtFor = project(host, STAGES, `{ ${WEBPACK}, ${REPLACED} }`);
    expect(['staging', 'staging', 'live'].map(builtFor)).toEqual(['staging', 'From the cache:\nstaging', 'live']);
    expect(app.read('project/dist/main.js')).toContain('console.log("live")');
  });

  test.each([
    ['the oldest webpack', 'webpack-oldest', WEBPACK],
    ['cache-loader', 'webpack', LOADER],
    ['webpack behind thread-loader', 'webpack', `${WEBPACK}, ${THREADS}`],
    ['Rspack behind thread-loader', '@rspack/core', `${RSPACK}, ${THREADS}`],
  ])('of %s leaves the summary as it was', (_, host, cache) => {
    const files = {
      'main.js': '/** @inline */ const twice = (n) => n * 2;\nconsole.log(twice(process.pid));\nexport {};',
    };
    const build = project(host, files, `{ ${cache}, target: 'node', infrastructureLogging: { level: 'info' } }`);
    const summary = '1 call inlined (0 guarded), 0 constants, 0 marked calls stayed, -24 bytes';
    expect([build(), build()].flatMap(summariesIn)).toEqual([summary, summary]);
  });

  test('of cache-loader holds no copy from another file', () => {
    const builtFor = project('webpack', STAGES, `{ ${LOADER}, ${REPLACED} }`);
    expect(['staging', 'live'].map(builtFor)).toEqual(['staging', 'live']);
  });
});
