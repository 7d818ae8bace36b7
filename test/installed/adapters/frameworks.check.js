// Next, Expo and React Native: built, edited and built again, with their caches on.
const fs = require('node:fs');
const vm = require('node:vm');
const { addTo, callsIn } = require('../../support/profiled-project');
const { fetchText, freePort, packedApps, settled, summariesIn } = require('../apps');
const { expectHotReload, HOT_FILES } = require('./hot-reload');

const useApp = packedApps();

describe('Next', () => {
  const app = useApp('next');
  const setFactor = (factor) => app.edit('src/lib/scale.js', /\* \d+/, `* ${factor}`);
  const headings = (html) => [...html.matchAll(/<h[12]>([^<]*)/g)].map(([, text]) => text).join(', ');
  const built = (flags = '') => {
    const printed = app.sh(`next build ${flags}`);
    return { printed, page: headings(app.read('.next/server/app/index.html')) };
  };
  /** Each layer has the file that its own conditions pick. */
  const expected = (factor) => `server ${2 * factor} inlined, client ${3 * factor}`;

  let config;
  beforeAll(() => void (config = app.read('next.config.js')));
  beforeEach(() => {
    app.restore();
    app.write({ 'next.config.js': config });
    for (const name of ['.next', 'babel.config.js', 'inline.profile.json'])
      fs.rmSync(app.at(name), { recursive: true, force: true });
  });

  describe.each(['--turbopack', '--webpack'])('with %s', (flag) => {
    test('records a profile while it renders the pages, and uses it in a package too', () => {
      const calls = addTo(app, 'src/hot.js');
      app.edit('src/app/page.jsx', /$/, "import '../hot.js';");
      app.sh(`babel-inline record -- next build ${flag}`);
      const withoutCounts = (list) => list.map((call) => call.replace(/ \d+ /, ' '));
      expect(withoutCounts(callsIn(app.read('inline.profile.json')))).toEqual(
        expect.arrayContaining(withoutCounts(calls)),
      );
      const { page, printed } = built(flag);
      expect(page).toBe(expected(111));
      expect(printed).toMatch(/13 calls inlined .* 100% of the profile matches/);
    });

    test('builds, has React Compiler memoise the loop, sees an edit and BABEL_INLINE, and says what it did', () => {
      const cold = built(flag);
      expect(cold.page).toBe(expected(111));
      const chunks = () => app.sh('grep -rh quantity .next/static');
      expect(chunks()).toMatch(/\[0\]!==\w+\)\{let \w+=0;for\([^)]*\)\w+\+=111\*/);
      setFactor(222);
      const warm = built(flag);
      expect(warm.page).toBe(expected(222));
      const summary = '11 calls inlined (0 guarded), 2 constants, 0 marked calls stayed, +117 bytes';
      expect(summariesIn(cold.printed + warm.printed)).toEqual([summary, summary]);

      expect(summariesIn(app.sh(`BABEL_INLINE=off next build ${flag}`))).toEqual(['Nothing inlined']);
      expect(chunks()).toMatch(/for\([^)]*\)\w+\+=[^;]*\(\w+\[\w+\]\.quantity\)/);
    });

    test('sees an edit in development, and reloads each module that holds a copy', async () => {
      app.write({ ...HOT_FILES, 'src/app/hot/page.jsx': "export { default } from '../../hot/App.jsx';" });
      const port = await freePort();
      app.start(`next dev ${flag} -H 127.0.0.1 -p ${port}`);
      const page = async () => headings(await fetchText(port, '/'));
      expect(await settled(page, /client 333/)).toBe(expected(111));
      expect(await settled(page, /444.*666/, () => setFactor(222))).toBe(expected(222));
      await expectHotReload(app, `http://127.0.0.1:${port}/hot`);
    });
  });

  test("keeps the import under Next's own Babel, and says what to use", () => {
    app.write({
      'next.config.js': 'module.exports = {};',
      'babel.config.js': `const sources = ['src/lib/scale.js'];
        module.exports = { presets: ['next/babel', ['inline', { sources, fingerprint: require('babel-preset-inline').fingerprint(sources) }]] };`,
    });
    expect(built().printed).toMatch(/STALE_HOST.*babel-preset-inline\/next/);
    setFactor(222);
    expect(built().page).toMatch(/^server 444 .*client 666$/);
  });

  test('sees an edit through babel-loader under Turbopack', () => {
    const options = { presets: [['inline', { sources: ['src/lib/scale.js'] }]], parserOpts: { plugins: ['jsx'] } };
    app.write({
      'next.config.js': `module.exports = ${JSON.stringify({ turbopack: { rules: { '*.jsx': { loaders: [{ loader: 'babel-loader', options }] } } } })};`,
    });
    expect(built().page).toBe(expected(111));
    setFactor(222);
    expect(built().page).toBe(expected(222));
  });
});

describe('Expo', () => {
  const app = useApp('expo');
  const setFactor = (factor) => app.edit('src/scale.ios.js', /\* \d+/, `* ${factor}`);
  const resultOf = (bundle) => {
    const realm = vm.createContext({});
    vm.runInContext(bundle, realm);
    return `${realm.measure(1)} ${/scale/.test(realm.measure) ? 'called' : 'inlined'}`;
  };
  const built = (platform = 'ios', mode = 'on') => {
    const printed = app.sh(
      `BABEL_INLINE=${mode} expo export:embed --entry-file src/main.js --platform ${platform} --dev false --minify false --bundle-output out.js`,
    );
    return { printed, result: resultOf(app.read('out.js')) };
  };

  let config;
  beforeAll(() => void (config = app.read('metro.config.js')));
  beforeEach(() => {
    app.restore();
    app.write({ 'metro.config.js': config });
    for (const name of ['babel.config.js', 'src/scale.android.js']) fs.rmSync(app.at(name), { force: true });
  });

  test("inlines each platform's file through an alias, and sees an edit and a new file", () => {
    expect([built().result, built('android').result]).toEqual(['111 inlined', '999 inlined']);
    setFactor(222);
    expect(built().result).toBe('222 inlined');
    app.write({ 'src/scale.android.js': app.read('src/scale.js').replace('999', '333') });
    expect(built('android').result).toBe('333 inlined');
  });

  test('says what it did, with a warm cache too, and follows BABEL_INLINE', () => {
    const builds = ['on', 'off', 'on'].map((mode) => built('ios', mode));
    expect(builds.map(({ result }) => result)).toEqual(['111 inlined', '111 called', '111 inlined']);
    const summary = '1 call inlined (0 guarded), 0 constants, 0 marked calls stayed, -21 bytes';
    expect(builds.flatMap(({ printed }) => summariesIn(printed))).toEqual([summary, 'Nothing inlined', summary]);
  });

  test('keeps to each file while it serves, and shares no cache entry with a release bundle', async () => {
    expect(built().result).toBe('111 inlined');
    const port = await freePort();
    app.start(`expo start --localhost --port ${port}`);
    const served = async () => resultOf(await fetchText(port, '/src/main.bundle?platform=ios&dev=false&minify=false'));
    expect(await settled(served, /^111/)).toBe('111 called');
    expect(await settled(served, /^222/, () => setFactor(222))).toBe('222 called');
    // Hot reload replaces the edited module, and no other holds a copy.
    const development = await fetchText(port, '/src/main.bundle?platform=ios&dev=true&modulesOnly=true');
    expect(development.match(/\* 222/g)).toHaveLength(1);
    expect(development).toMatch(/\.scale\)?\(/);
    expect(built().result).toBe('222 inlined');
  });

  describe('with the preset in its Babel config', () => {
    const FINGERPRINT = "require('babel-preset-inline').fingerprint(['src/sizes.js'])";
    const setUp = (cacheVersion) =>
      app.write({
        'src/main.js': app.read('src/main.js').replace('@/scale', './sizes'),
        'src/sizes.js': app.read('src/scale.ios.js'),
        'babel.config.js': `module.exports = { presets: ['babel-preset-expo', ['inline', { sources: ['src/sizes.js'], fingerprint: ${FINGERPRINT} }]] };`,
        'metro.config.js': `module.exports = { ...require('expo/metro-config').getDefaultConfig(__dirname), cacheVersion: ${cacheVersion} };`,
      });

    test.each([
      ['inlines afresh with cacheVersion', FINGERPRINT, 'inlined'],
      ['keeps the import without it', "'1'", 'called'],
    ])('%s', (_, cacheVersion, outcome) => {
      setUp(cacheVersion);
      expect(built().result).toBe(`111 ${outcome}`);
      app.edit('src/sizes.js', '111', '222');
      expect(built().result).toBe(`222 ${outcome}`);
      if (outcome === 'inlined') expect(built('ios', 'off').result).toBe('222 called');
    });
  });
});

describe('React Native', () => {
  const app = useApp('metro');
  const built = () => {
    app.sh('node bundle.js');
    const lines = [];
    vm.runInNewContext(app.read('dist/main.js'), { print: (...values) => lines.push(values.join(' ')) });
    return lines.join();
  };

  test('inlines into the entry file with the adapter alone, and sees an edit', () => {
    app.write({
      'metro.config.js': app.read('adapter.config.js'),
      'babel.config.js': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
    });
    expect(built()).toBe('28,68,48 99+ 1,4,9,16');
    expect(app.read('dist/main.js')).not.toMatch(/rowHeight|ROW_GAP|capAt/);
    app.edit('src/layout.ts', 'ROW_GAP = 8', 'ROW_GAP = 1');
    expect(built()).toBe('21,61,41 99+ 1,4,9,16');
  });

  test('applies tags in a file that only the Flow parser of the preset can read', () => {
    app.write({
      'metro.config.js': app
        .read('adapter.config.js')
        .replace('__dirname))', "__dirname), { consts: { removeTags: ['DEBUG'] } })"),
      'babel.config.js': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
      'src/main.js': "// @flow\nprint('debug'); // [DEBUG/]\nprint(Math.abs(-1) as number);",
    });
    expect(built()).toBe('1');
  });

  test('with auto, inlines from a package that sources names, and sees an edit between two builds of one process', () => {
    const options = "{ functions: { auto: true }, sources: ['src/**', 'node_modules/tally/*.js'] }";
    app.write({
      'metro.config.js': app.read('adapter.config.js').replace('__dirname))', `__dirname), ${options})`),
      'babel.config.js': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
      'node_modules/tally/package.json': '{ "name": "tally" }',
      'node_modules/tally/index.js': "export * from './state.js'; export * from './add.js';",
      'node_modules/tally/state.js': 'export let total = 0; export const set = (n) => (total = n);',
      'node_modules/tally/step.js': 'export const stepped = (n) => n + 111;',
      'node_modules/tally/add.js': `import { set, total } from './index.js'; import { stepped } from './step.js';
        export function add() { return set(stepped(total)); }`,
      'src/main.js': "import { add } from 'tally'; add(); print(add());",
      'twice.js': `const fs = require('fs'), { loadConfig, mergeConfig, runBuild } = require('metro');
        const step = 'node_modules/tally/step.js';
        loadConfig().then(async (loaded) => {
          const config = mergeConfig(loaded, { maxWorkers: 1, reporter: { update() {} }, resolver: { useWatchman: false },
            serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] } });
          for (const out of ['first.js', 'second.js']) {
            await runBuild(config, { entry: 'src/main.js', out, platform: 'android', dev: false, minify: false });
            fs.writeFileSync(step, fs.readFileSync(step, 'utf8').replace('111', '222'));
          }
        });`,
    });
    app.sh('node twice.js');
    const printed = [];
    for (const name of ['first.js', 'second.js']) vm.runInNewContext(app.read(name), { print: (n) => printed.push(n) });
    expect(printed).toEqual([222, 444]);
    expect(app.read('second.js')).not.toContain('.stepped)(');
    expect(app.read('second.js')).toContain('total$.total');
  });
});
