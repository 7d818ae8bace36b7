// The family of Rollup and that of esbuild, beside other plugins: in their newest versions, the oldest that are supported, and older ones.
const fs = require('node:fs');
const path = require('node:path');
const { packedApps, settled } = require('../apps');

const useApp = packedApps();
const HALF = '/** @inline */ export const half = (n) => n / 2;';

function withScripts(name) {
  const app = useApp(name);
  beforeAll(() => fs.cpSync(path.join(__dirname, 'twice'), app.at('twice'), { recursive: true }));
  return app;
}

/** Each project of twice/projects.mjs has to log the same with and without us. */
function compares(app, host, name, age) {
  app.sh(`${host === 'bun' ? 'bun' : 'node'} twice/run.mjs ${host} ${name} ${age}`);
  const results = Object.entries(JSON.parse(app.read('results.json')));
  expect(results.length).toBeGreaterThan(3);
  for (const [title, { plain, logs, warnings, isInlined, keepsCall }] of results) {
    expect({ title, logs, isInlined }).toEqual({ title, logs: plain, isInlined: age !== 'older' && !keepsCall });
    expect(warnings.filter((code) => code !== '[EDITED_SOURCE]')).toEqual(age === 'older' ? ['[OLD_HOST]'] : []);
  }
}

function servesEachSide(app) {
  app.write({
    'sides/package.json':
      '{ "type": "module", "imports": { "#env": { "browser": "./client.js", "default": "./server.js" } } }',
    'sides/app.js': "import { TOKEN } from '#env';\nexport const token = () => TOKEN;",
    'sides/client.js': "export const TOKEN = 'public';",
    'sides/server.js': "export const TOKEN = 'secret';",
  });
  return app.sh('cd sides && node ../twice/sides.mjs vite');
}

describe('the newest versions', () => {
  const app = withScripts('adapters');

  test.each([
    ['rollup', 'rollup'],
    ['rolldown', 'rolldown'],
    ['vite', 'vite'],
    ['vite-server', 'vite'],
    ['esbuild', 'esbuild'],
    ['bun', 'bun'],
  ])("%s keeps the other plugins' edits", (host, name) => {
    expect.hasAssertions();
    compares(app, host, name, 'newest');
  });

  test("Vite's server gives each side its own constant", () =>
    expect(servesEachSide(app)).toMatch(/^secret\n.*=> "public"/));

  const script = (text, files) => (app.write({ ...files, 'script.js': text }), app.sh('node script.js'));

  test("Rolldown's native replace plugin keeps its placeholders", () => {
    const printed = script(
      `import { rolldown } from 'rolldown';
      import { replacePlugin } from 'rolldown/plugins';
      import { inline } from 'babel-preset-inline/rolldown';
      const bundle = await rolldown({ input: 'native/main.js', logLevel: 'warn', plugins: [replacePlugin({ __V__: 'beta' }), inline()] });
      (0, eval)((await bundle.generate({ format: 'iife' })).output[0].code);`,
      {
        'native/main.js': "import { A } from './a.js';\nconst B = '__V__';\nconsole.log(A.length, B.length);",
        'native/a.js': "export const A = '__V__';",
      },
    );
    expect(printed).toBe('4 4');
  });

  test("Rollup's cache knows our options, and a plugin that starts to supply a source", () => {
    const printed = script(
      `import { rollup } from 'rollup';
      import { inline } from 'babel-preset-inline/rollup';
      let cache, transformed;
      globalThis.STAGE = 'none';
      const supply = { name: 'supply', load: (id) => (id.endsWith('k.js') ? 'export const K = 2;' : null) };
      const count = { name: 'count', transform() { transformed = true; } };
      for (const [STAGE, other] of [[], ['staging'], ['production'], ['staging'], ['staging'], ['staging', supply]]) {
        transformed = false;
        const bundle = await rollup({ input: 'cached/main.js', logLevel: 'warn', cache, plugins: [other, count, inline({ consts: { define: STAGE ? { STAGE } : {} } })] });
        ({ cache } = bundle);
        process.stdout.write(transformed ? 'built ' : 'cached ');
        (0, eval)((await bundle.generate({ format: 'iife' })).output[0].code);
      }`,
      {
        'cached/main.js': "import { stage } from './stage.js';\nimport { K } from './k.js';\nconsole.log(stage(), K);",
        'cached/stage.js': 'export function stage() { return STAGE; }',
        'cached/k.js': 'export const K = 1;',
      },
    );
    expect(printed.split('\n')).toEqual([
      'built none 1',
      'built staging 1',
      'built production 1',
      'built staging 1',
      'cached staging 1',
      'built staging 2',
    ]);
  });

  test.each(['rollup', 'rolldown'])(
    'two builds of %s that run at once with one plugin each get their own file',
    (host) => {
      const printed = script(
        `import path from 'node:path';
      import { ${host} as build } from '${host}';
      import { inline } from 'babel-preset-inline/${host}';
      const ours = inline();
      const builds = ['a', 'b'].map(async (name) => {
        const alias = { name: 'alias', resolveId: (id) => (id === '@side' ? path.resolve('both', name + '.js') : null) };
        return (await (await build({ input: 'both/main.js', plugins: [alias, ours] })).generate({})).output[0].code;
      });
      for (const code of await Promise.all(builds)) (0, eval)(code);`,
        {
          'both/main.js': "import { SIDE } from '@side';\nconsole.log(SIDE);",
          'both/a.js': "export const SIDE = 'a';",
          'both/b.js': "export const SIDE = 'b';",
        },
      );
      expect(printed).toMatch(/^(.* 1 constant, .*\n){2}a\nb$/);
    },
  );

  test("Vite's server leaves the import of a workspace that is external to it", () => {
    app.write({
      'store/package.json': '{ "name": "store", "type": "module", "main": "index.js" }',
      'store/index.js': HALF,
    });
    fs.symlinkSync(app.at('store'), app.at('node_modules/store'), 'junction');
    const printed = script(
      `import { inline } from 'babel-preset-inline/vite';
      import { viteServer } from './twice/hosts.mjs';
      for (const external of [[], ['store']]) {
        const server = await viteServer('vite', { plugins: [inline()], warn: console.warn, config: { ssr: { external } } });
        console.log(/half/.test((await server.ssrLoadModule('/uses-store.js')).run));
      }
      process.exit();`,
      { 'uses-store.js': "import { half } from 'store';\nexport const run = (n) => half(n);" },
    );
    expect(printed).toBe('false\ntrue');
  });

  test('esbuild sees a new file that takes over an import which is gone', async () => {
    app.write({
      'src/main.tsx': "import { K } from './deep/k';\nconsole.log(K);",
      'src/deep/k/index.js': "export const K = 'index';",
    });
    app.start('node esbuild.js --watch');
    const output = () => app.read('dist/main.js');
    expect(await settled(output, /log\("index"/)).toContain('log("index")');
    const takeOver = () => app.write({ 'src/deep/k.js': "export const K = 'file';" });
    expect(await settled(output, /"file"/, takeOver)).toContain('log("file")');
  });
});

describe('the oldest versions', () => {
  const app = withScripts('oldest-hosts');

  test.each([
    ['rollup', 'rollup-oldest'],
    ['rolldown', 'rolldown-oldest'],
    ['vite', 'vite'],
    ['vite-server', 'vite'],
    ['esbuild', 'esbuild-oldest'],
  ])("%s inlines across files, and keeps the other plugins' edits", (host, name) => {
    expect.hasAssertions();
    compares(app, host, name, 'oldest');
  });

  test.each([
    ['rollup', 'rollup-older'],
    ['rolldown', 'rolldown-older'],
    ['vite', 'vite-older'],
    ['vite-server', 'vite-older'],
    ['esbuild', 'esbuild-older'],
    ['bun', 'bun'],
  ])('an older %s keeps to each file, and says so once', (host, name) => {
    expect.hasAssertions();
    compares(app, host, name, 'older');
  });

  test("Vite's server gives each side its own constant", () =>
    expect(servesEachSide(app)).toMatch(/^secret\n.*=> "public"/));

  const MEASURE = {
    'half.js': HALF,
    'measure.js': "import { half } from './half.js';\nexport const measure = (n) => half(n);",
  };

  test("Vite's server sees an edit of a source", async () => {
    app.write({
      ...MEASURE,
      'serve.js': `import { createServer } from 'vite';
        import { inline } from 'babel-preset-inline/vite';
        const server = await createServer({ configFile: false, plugins: [inline()], server: { middlewareMode: true, hmr: { server: { on() {}, off() {} } } } });
        setInterval(async () => console.log((await server.transformRequest('/measure.js')).code), 200);`,
    });
    const printed = app.start('node serve.js');
    expect(await settled(printed, /n \/ 2/)).toContain('n / 2');
    expect(await settled(printed, /n \/ 3/, () => app.write({ 'half.js': HALF.replace('2', '3') }))).toContain('n / 3');
  });

  test.each([
    ['inlines', '', 'gives 4 inlined'],
    ['does not inline past a mock', "vi.mock('./half.js', () => ({ half: () => 7 }));", 'gives 7 called'],
  ])('Vitest %s', (_, mock, expected) => {
    app.write({
      ...MEASURE,
      'vitest.config.js': "import { inline } from 'babel-preset-inline/vite';\nexport default { plugins: [inline()] };",
      'measure.test.js': `import { test, vi } from 'vitest';
        import { measure } from './measure.js';
        ${mock}
        test('measures', () => console.log('gives ' + measure(8), /half/.test(measure) ? 'called' : 'inlined'));`,
    });
    expect(app.sh('vitest run')).toContain(expected);
  });

  test('Bun inlines across files at run time', () => {
    app.write({
      ...MEASURE,
      'preload.js': "import { inline } from 'babel-preset-inline/bun';\nBun.plugin(inline());",
      'prints.js': "import { measure } from './measure.js';\nconsole.log(String(measure));",
    });
    expect(app.sh('bun --preload ./preload.js prints.js')).toBe('(n) => n / 2');
  });
});
