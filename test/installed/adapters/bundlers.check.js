// examples/adapters under each bundler: built, run, edited and run again, with the bundler's caches on.
const fs = require('node:fs');
const { addTo, callsIn } = require('../../support/profiled-project');
const { fetchText, freePort, packedApps, settled, summariesIn } = require('../apps');
const { throwingProject, topFrames } = require('../../support/throwing-project');
const { expectHotReload, HOT_FILES } = require('./hot-reload');

const app = packedApps()('adapters');
const setFactor = (factor) => app.edit('src/lib/scale.ts', /FACTOR = \d+/, `FACTOR = ${factor}`);
const output = () => app.sh('node --enable-source-maps dist/main.js');
/** The sum, the unit that the bundler's condition picks, whether the calls are gone, and a mapped line. */
const expected = (factor) => `<b>${2 * factor}cm</b>\ninlined\nmain.tsx:10`;
const showing = (factor) => new RegExp(expected(factor));
const SUMMARY = '2 calls inlined (0 guarded), 1 constant, 0 marked calls stayed, -50 bytes';

beforeEach(() => {
  app.restore();
  for (const name of ['dist', 'inline.profile.json']) fs.rmSync(app.at(name), { recursive: true, force: true });
});

describe.each([
  ['Vite', 'vite build'],
  ['Rollup', 'rollup -c'],
  ['Rolldown', 'rolldown -c'],
  ['tsdown', 'tsdown'],
  ['esbuild', 'node esbuild.js'],
  ['tsup', 'tsup'],
  ['webpack', 'webpack'],
  ['Rspack', 'rspack build'],
  ['Bun', 'bun bun.js'],
])('%s', (name, build) => {
  test('builds, and sees an edit and a file that takes over an import', () => {
    expect(app.sh(build)).not.toMatch(/\[[A-Z]+_[A-Z_]+\]/);
    expect(output()).toBe(expected(111));
    setFactor(222);
    app.sh(build);
    expect(output()).toBe(expected(222));
    app.write({ 'src/lib/other.ts': app.read('src/lib/scale.ts').replace('222', '333') });
    app.edit('src/lib/index.ts', 'scale', 'other');
    app.sh(build);
    expect(output()).toBe(expected(333));
  });

  test('says what it did, with a warm cache too, and follows BABEL_INLINE', () => {
    expect(summariesIn(app.sh(`BABEL_INLINE=off ${build}`))).toEqual(['Nothing inlined']);
    expect(output()).toBe(expected(111).replace('inlined', 'called'));
    for (const _ of /pack$/.test(name) ? ['cold', 'warm'] : ['cold']) {
      expect(summariesIn(app.sh(build))).toEqual([SUMMARY]);
      expect(output()).toBe(expected(111));
    }
  });

  test('reports each throw where it is written', () => {
    const { 'src/main.js': cases, ...files } = throwingProject(1);
    app.write({ ...files, 'src/cases.js': cases, 'src/main.tsx': "import './cases.js';" });
    app.sh(build);
    // The package is not inlined from, and nearly all else is.
    expect(app.read('dist/main.js').match(/case\d+level\d\)?\(given\);/g)?.length ?? 0).toBeLessThan(25);
    expect(topFrames(output())).toEqual(topFrames(app.sh('node src/cases.js')));
  });

  // test/bundles has the others.
  if (['Rspack', 'Bun'].includes(name))
    test('records a profile, and uses it in a package too', () => {
      const calls = addTo(app, 'src/hot.js');
      app.write({ 'src/main.tsx': "import './hot.js';" });
      app.sh(`babel-inline record -- "${build} && node dist/main.js"`);
      expect(callsIn(app.read('inline.profile.json'))).toEqual(calls);
      expect(app.sh(build)).toMatch(/ 2 calls inlined .* 100% of the profile matches/);
      app.edit('src/hot.js', 'ownStep(total, i)', 'ownStep(total, +i)');
      expect(app.sh(build)).toMatch(/ 1 call inlined .* 83% of the profile matches, so record it again/);
    });

  if (name === 'Bun') return;

  test('sees an edit while it watches', async () => {
    app.start(`${build} --watch`);
    expect(await settled(output, showing(111))).toBe(expected(111));
    expect(await settled(output, showing(222), () => setFactor(222))).toBe(expected(222));
  });
});

test.each([
  'vite build --logLevel warn',
  'vite build --mode development',
  'rollup -c --silent',
  'rolldown -c --logLevel warn',
  'tsup --silent',
  'webpack --stats errors-only',
  'rspack build --mode development',
])('%s prints no summary', (build) => expect(summariesIn(app.sh(build))).toEqual([]));

test("Rollup's cache keeps the counts and sees BABEL_INLINE, and two outputs share a summary", () => {
  app.write({
    'again.js': `import { rollup } from 'rollup';
      let cache;
      for (const [run, mode] of ['on', 'on', 'off'].entries()) {
        process.env.BABEL_INLINE = mode;
        const { default: config } = await import('./rollup.config.js?' + run);
        const build = await rollup({ ...config, cache });
        for (const format of ['cjs', 'es']) await build.write({ ...config.output, format });
        ({ cache } = build);
      }`,
  });
  expect(summariesIn(app.sh('node again.js'))).toEqual([SUMMARY, SUMMARY, 'Nothing inlined']);
  expect(output()).toContain('called');
});

test.each(['--watch', '--hot'])('Bun sees an edit at run time, with %s', async (flag) => {
  const printed = app.start(
    `bun ${flag} --no-clear-screen --conditions metric --preload ./bun-preload.js src/main.tsx`,
  );
  expect(await settled(printed, showing(111))).toMatch(showing(111));
  expect(await settled(printed, showing(222), () => setFactor(222))).toMatch(showing(222));
});

test('Bun can require a file that has work, at run time', () => {
  app.write({
    'src/four.cjs': 'const TWO = 2;\nexports.four = TWO * 2;',
    'src/measure.ts': "import { scale } from './lib/index.ts';\nexport const measure = (n: number) => scale(n);",
    'src/loads.ts': "console.log(require('./four.cjs').four, String(require('./measure.ts').measure));",
  });
  expect(app.sh('bun --preload ./bun-preload.js src/loads.ts')).toBe('4 (n) => n * 111');
});

test.each([
  ['in a build', 'bun bun.js && node dist/main.js'],
  ['at run time', 'bun --preload ./bun-preload.js src/main.tsx'],
])('Bun still imports a script as text, %s', (_, command) => {
  const script = 'const FIVE = 5; export default FIVE;';
  app.write({
    'src/five.js': script,
    'src/main.tsx': "import text from './five.js' with { type: 'text' };\nconsole.log(text);",
  });
  expect(app.sh(command)).toBe(script);
});

test('under webpack, an import that names a loader stays', () => {
  app.write({
    'src/quote.cjs': "module.exports = (text) => 'export default ' + JSON.stringify(text);",
    'src/five.js': 'export default 5;',
    'src/main.tsx': "import text from '!!./quote.cjs!./five.js';\nconsole.log(text);",
  });
  app.sh('webpack');
  expect(output()).toBe('export default 5;');
});

test('Vite inlines in a worker, counts that in the summary of the page, and sees an edit while it watches', async () => {
  app.write({
    'src/page.ts': "new Worker(new URL('./worker.ts', import.meta.url));",
    'src/worker.ts': "import { scale } from './lib/index.ts';\nonmessage = ({ data }) => postMessage(scale(data));",
    'worker.config.js': `import { inline } from 'babel-preset-inline/vite';
      export default {
        plugins: [inline()],
        build: { minify: false, rolldownOptions: { input: 'src/page.ts' } },
        worker: { rolldownOptions: { output: { entryFileNames: 'worker.js' } } },
      };`,
  });
  expect(summariesIn(app.sh('vite build -c worker.config.js'))).toEqual([expect.stringMatching(/^1 call /)]);
  fs.rmSync(app.at('dist'), { recursive: true });
  app.start('vite build -c worker.config.js --watch');
  const worker = () => app.read('dist/worker.js');
  expect(await settled(worker, /postMessage/)).toContain('postMessage(data * 111)');
  expect(await settled(worker, /222/, () => setFactor(222))).toContain('postMessage(data * 222)');
});

describe("Vite's dev server", () => {
  const serve = async (flags = '') => {
    const port = await freePort();
    const printed = app.start(`vite --host 127.0.0.1 --port ${port} ${flags}`);
    return { port, printed, get: (route) => () => fetchText(port, route) };
  };

  test('sees an edit, also where the import stays, and a new file', async () => {
    app.write({
      'src/kept.ts': "import { scale } from './sizes';\nexport default [(n: number) => scale(n), scale];",
      'src/sizes/index.ts': "export * from '../lib/scale.ts';",
    });
    const { get } = await serve();
    for (const route of ['/src/main.tsx', '/src/kept.ts'])
      expect(await settled(get(route), /\* 111/)).toMatch(/\* 111/);
    for (const route of ['/src/main.tsx', '/src/kept.ts'])
      expect(await settled(get(route), /\* 222/, () => setFactor(222))).toMatch(/\* 222/);
    const takeOver = () => app.write({ 'src/sizes.ts': '/** @inline */ export const scale = (n: number) => n * 333;' });
    expect(await settled(get('/src/kept.ts'), /\* 333/, takeOver)).toMatch(/\* 333/);
  });

  test('reloads each module that holds a copy, and keeps the state of the page', async () => {
    app.write({
      ...HOT_FILES,
      'src/hot/index.html': '<div id="root"></div><script type="module" src="./entry.jsx"></script>',
      'src/hot/entry.jsx': `import { createRoot } from 'react-dom/client';
        import App from './App.jsx';
        createRoot(document.getElementById('root')).render(<App />);`,
      'hot.config.js': `import react from '@vitejs/plugin-react';
        import { inline } from 'babel-preset-inline/vite';
        export default { plugins: [react(), inline()], oxc: { jsx: { runtime: 'automatic' } } };`,
    });
    const { port } = await serve('src/hot -c hot.config.js');
    await expectHotReload(app, `http://127.0.0.1:${port}/`);
  });

  test('serves Vue and Svelte components, and sees an edit', async () => {
    const { get, printed } = await serve('-c components.vite.js');
    const routes = ['Price.vue', 'Typed.vue', 'Count.svelte'].map((file) => `/src/components/${file}`);
    for (const route of routes) expect(await settled(get(route), /\b11[01]\b/)).toMatch(/\b11[01]\b/);
    for (const route of routes)
      expect(await settled(get(route), /\b22[12]\b/, () => setFactor(222))).toMatch(/\b22[12]\b/);
    expect(printed()).not.toMatch(/\[[A-Z]+_[A-Z_]+\]/);
  });
});

test.each([
  ['Vite', 'vite build -c components.vite.js', 'main.js'],
  ['webpack', 'webpack -c components.webpack.js', 'main.cjs'],
])('%s inlines in Vue and Svelte components', (_, build, file) => {
  app.sh(build);
  expect(app.sh(`node dist/${file}`)).toBe('<b>222 4 inlined</b><i>110 inlined</i><u>111 2 inlined</u>');
});

test.each([
  ['webpack', 'webpack', 'webpack'],
  ['Rspack', 'rspack build', '@rspack/core'],
])('%s replaces each running module that holds a copy', async (name, build, library) => {
  app.write({
    ...HOT_FILES,
    'src/hot/view.js': `import { growMore } from './more.js';
      import { held } from './holder.js';
      const probe = (n) => growMore(n);
      console.log(probe(1), held(1), String(probe).includes('*') ? 'inlined' : 'called');
      import.meta.webpackHot.accept();`,
    // The app asks for an update only once that is written in full.
    'src/hot/entry.js': `import './view.js';
      import { readFileSync } from 'node:fs';
      const hot = import.meta.webpackHot;
      const isBehind = () => readFileSync('dist/done', 'utf8') !== __webpack_hash__;
      setInterval(() => hot.status() === 'idle' && isBehind() && hot.check(true).catch(console.log), 100);`,
    'hot.config.js': `import { writeFileSync } from 'node:fs';
      import pack from '${library}';
      const noteDone = { apply: ({ hooks }) => hooks.done.tap('note', ({ hash }) => writeFileSync('dist/done', hash)) };
      import base from './${name.toLowerCase()}.config.js';
      export default { ...base, mode: 'development', target: 'node', entry: './src/hot/entry.js', cache: true,
        output: { filename: 'main.cjs', hotUpdateChunkFilename: '[id].[fullhash].cjs' },
        plugins: [...base.plugins, new pack.HotModuleReplacementPlugin(), noteDone] };`,
  });
  await settled(app.start(`${build} -c hot.config.js --watch`), /compiled/);
  const printed = app.start('node dist/main.cjs');
  expect(await settled(printed, /\n/)).toBe('112 113 inlined\n');
  const edit = () => app.edit('src/hot/helper.js', '111', '5');
  expect(await settled(printed, /\n.*\n/, edit)).toBe('112 113 inlined\n6 7 inlined\n');
});

describe('an import means what the bundler makes of it', () => {
  const swapped = 'const FACTOR = 5;\n/** @inline */ export const scale = (size: number) => size * FACTOR;';
  const changing = (config, change) =>
    `import base from './${config}';\nimport webpack from 'webpack';\nimport { rspack } from '@rspack/core';\nconst other = import.meta.dirname + '/src/swapped.ts';\nexport default { ...base, ${change} };`;
  const replacing = (library) =>
    `plugins: [...base.plugins, new ${library}.NormalModuleReplacementPlugin(/scale\\.ts$/, other)]`;

  test.each([
    ["Vite's alias", 'vite build', 'vite.config.js', "resolve: { alias: { './scale.ts': other } }", 'inlined'],
    ["webpack's replacement", 'webpack', 'webpack.config.js', replacing('webpack'), 'inlined'],
    ["Rspack's replacement", 'rspack build', 'rspack.config.js', replacing('rspack'), 'called'],
    [
      "webpack's external",
      'webpack',
      'webpack.config.js',
      "externals: { './lib/index.ts': 'var { scale: (n) => n * 5 }' }",
      'called',
    ],
    [
      "Rspack's external",
      'rspack build',
      'rspack.config.js',
      "externals: { './lib/index.ts': 'var ({ scale: (n) => n * 5 })' }",
      'called',
    ],
  ])('%s', (_, build, config, change, outcome) => {
    app.write({ 'src/swapped.ts': swapped, 'changed.config.js': changing(config, `cache: false, ${change}`) });
    app.sh(`${build} -c changed.config.js`);
    expect(output().split('\n', 2)).toEqual(['<b>10cm</b>', outcome]);
  });
});

test('under Vite, React Compiler memoises a loop that holds its callback, in either order', () => {
  const plugins = ['inline()', 'babel({ presets: [reactCompilerPreset()] })'];
  for (const list of [plugins, plugins.toReversed()]) {
    app.write({
      'src/total.jsx':
        "import { scale } from './lib/scale.ts';\nexport const Total = ({ items }) => <b>{nofn.sum(items, (item) => scale(item.size))}</b>;",
      'react.config.js': `import babel from '@rolldown/plugin-babel';
        import react, { reactCompilerPreset } from '@vitejs/plugin-react';
        import { inline } from 'babel-preset-inline/vite';
        export default {
          plugins: [react(), ${list.join(', ')}],
          build: { minify: false, lib: { entry: 'src/total.jsx', formats: ['es'], fileName: 'main' }, rolldownOptions: { external: /^react/ } },
        };`,
    });
    app.sh('vite build -c react.config.js');
    expect(app.read('dist/main.js')).toMatch(/if \(\$\[0\] !== items\) \{\s+let sum = 0;\s+for .*\.size \* 111/);
  }
});

describe('Vitest', () => {
  test('records a profile', () => {
    const [, own] = addTo(app, 'src/hot.js');
    app.write({ 'src/hot.test.js': "import { test } from 'vitest'; import './hot.js'; test('runs', () => {});" });
    app.sh('babel-inline record -- vitest run src/hot.test.js');
    expect(callsIn(app.read('inline.profile.json'))).toEqual([own]);
  });

  const TEST = `import { test } from 'vitest';
    import { measure } from './measure.ts';
    test('measures', () => console.log('gives', measure(1), /scale/.test(measure) ? 'called' : 'inlined'));`;
  const configWith = (imports, plugins) =>
    `${imports}\nexport default { plugins: [${plugins}], test: { include: ['src/*.test.ts'] } };`;
  const ADAPTER = configWith("import { inline } from 'babel-preset-inline/vite';", 'inline()');
  const BABEL = "babel({ presets: [['inline', { sources: ['src/lib/*.ts'] }]] })";
  const IMPORTS = "import babel from '@rolldown/plugin-babel';\nimport watchSources from 'babel-preset-inline/rollup';";
  const setUp = (config) =>
    app.write({
      'test.config.js': config,
      'src/measure.ts': "import { scale } from './lib/scale.ts';\nexport const measure = (n: number) => scale(n);",
      'src/measure.test.ts': TEST,
    });

  describe.each([
    ['with the adapter', ADAPTER],
    ['with Babel and the companion plugin', configWith(IMPORTS, `${BABEL}, watchSources()`)],
  ])('%s', (_, config) => {
    test('sees an edit through its module cache', () => {
      setUp(config);
      expect(app.sh('vitest run -c test.config.js')).toContain('gives 111 inlined');
      setFactor(222);
      expect(app.sh('vitest run -c test.config.js')).toContain('gives 222 inlined');
    });

    test.each(['v8', 'istanbul'])('does not inline under coverage with %s, so a helper counts as run', (provider) => {
      setUp(config);
      const flags = `--coverage --coverage.provider ${provider} --coverage.reporter json-summary`;
      expect(app.sh(`vitest run -c test.config.js ${flags}`)).toContain('gives 111 called');
      const { lines } = JSON.parse(app.read('coverage/coverage-summary.json'))[app.at('src/lib/scale.ts')];
      expect(lines).toMatchObject({ covered: 2, total: 2 });
      expect(app.sh('vitest run -c test.config.js')).toContain('gives 111 inlined');
    });

    test('sees an edit while it watches', async () => {
      setUp(config);
      const printed = app.start('vitest --watch -c test.config.js');
      expect(await settled(printed, /gives 111/)).toContain('gives 111 inlined');
      expect(await settled(printed, /gives 222/, () => setFactor(222))).toContain('gives 222 inlined');
    });
  });

  test('does not inline past a mock in a chain', () => {
    setUp(ADAPTER);
    const mock = "vi.resetModules().doMock('./lib/scale.ts', () => ({ scale: () => 7 }));";
    const late = TEST.replace(
      "import { measure } from './measure.ts'",
      "const { measure } = await import('./measure.ts')",
    );
    app.write({ 'src/measure.test.ts': `import { vi } from 'vitest';\n${mock}\n${late}` });
    expect(app.sh('vitest run -c test.config.js')).toContain('gives 7 called');
  });

  test.each([
    ['a mock', "vi.mock('./lib/scale.ts', () => ({ scale: () => 7 }));"],
    ['a spy', "import * as lib from './lib/scale.ts';\nvi.spyOn(lib, 'scale').mockReturnValue(7);"],
    [
      'a spy on the actual module',
      "vi.spyOn(await vi.importActual<typeof import('./lib/index.ts')>('./lib/scale.ts'), 'scale').mockReturnValue(7);",
    ],
  ])('does not inline past %s', (_, mock) => {
    setUp(ADAPTER);
    app.sh('vitest run -c test.config.js');
    app.write({ 'src/measure.test.ts': `import { vi } from 'vitest';\n${mock}\n${TEST}` });
    expect(app.sh('vitest run -c test.config.js')).toContain('gives 7 called');
  });
});

describe('the preset in a Babel plugin', () => {
  const configWith = (plugins) => `import babel from '@rolldown/plugin-babel';
    import watchSources from 'babel-preset-inline/rollup';
    import base from './tsdown.config.js';
    export default { ...base, plugins: [babel({ presets: [['inline', { sources: ['src/lib/*.ts'] }]] }), ${plugins}] };`;

  test('under tsdown --watch is fresh with the companion plugin', async () => {
    app.write({ 'changed.config.js': configWith('watchSources()') });
    app.start('tsdown -c changed.config.js --watch');
    expect(await settled(output, showing(111))).toBe(expected(111));
    expect(await settled(output, showing(222), () => setFactor(222))).toBe(expected(222));
  });

  test('under tsdown keeps the import without it, and says why', () => {
    app.write({ 'changed.config.js': configWith('') });
    expect(app.sh('tsdown -c changed.config.js')).toMatch(/STALE_HOST.*babel-preset-inline\/rollup/);
    expect(output()).toContain('called');
  });

  test("finds its sources under Vite's root", () => {
    const config = configWith('watchSources()').replace('./tsdown', './vite');
    app.write({ 'changed.config.js': config, 'elsewhere/.keep': '' });
    app.sh('cd elsewhere && vite build .. -c ../changed.config.js');
    expect(output()).toBe(expected(111));
  });
});

test('explain needs only the adapter', () => {
  fs.rmSync(app.at('changed.config.js'), { force: true });
  expect(app.explained('src/main.tsx', 'src/components')).toEqual(
    expect.arrayContaining(['scale', 'UNIT', 'nofn.sum', 'doubled', 'before']),
  );
});

describe('the tarball', () => {
  test('passes publint', () =>
    expect(app.sh('publint run --strict ../babel-preset-inline.tgz')).not.toMatch(/Errors|Warnings/));
  test('passes arethetypeswrong', () =>
    expect(app.sh('attw ../babel-preset-inline.tgz')).toContain('No problems found'));

  test("has types that fit the bundlers' own", () => {
    const fits = (entry, from, type) =>
      `import { inline as ${entry} } from 'babel-preset-inline/${entry}';\n${entry}({ onSkip: 'warn' }) satisfies import('${from}').${type};`;
    app.write({
      'types.ts': [
        fits('vite', 'vite', 'PluginOption'),
        fits('rollup', 'rollup', 'InputPluginOption'),
        fits('rolldown', 'rolldown', 'RolldownPluginOption'),
        fits('esbuild', 'esbuild', 'Plugin'),
        fits('webpack', 'webpack', 'WebpackPluginInstance'),
        fits('rspack', '@rspack/core', 'RspackPluginInstance'),
        "// @ts-expect-error\nvite({ onSkip: 'never' });",
      ].join('\n'),
    });
    expect(app.sh('tsc --ignoreConfig --noEmit --strict --skipLibCheck --module nodenext types.ts')).toBe('');
  });
});
