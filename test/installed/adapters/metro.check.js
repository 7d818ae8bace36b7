// Under React Native and Expo, each module loads when it did, and once.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { AnyMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { packedApps } = require('../apps');
const { OPTIONS, throwingProject } = require('../../support/throwing-project');
const { ROOT } = require('../shell');

const useApp = packedApps();

function printedBy(bundle) {
  const lines = [];
  vm.runInNewContext(bundle, { print: (...values) => lines.push(values.join(' ')) });
  return lines.join(', ');
}

/** Each has the files, what both builds print, and a text that is only there if a call was inlined. */
const CASES = Object.entries({
  'the use of a constant loads its module': [
    {
      'src/tasks.js': "export const TASK = 'location';\nglobalThis.defined = TASK;\nexport function stop() {}",
      'src/step.js': 'export const STEP = 5;',
      'src/main.js': `import { TASK, stop } from './tasks';
        import { STEP } from './step';
        globalThis.onLogout = () => stop();
        print(TASK, globalThis.defined, STEP * 111);`,
    },
    'location location 555',
    /globalThis\.defined, 555/,
  ],
  'the call of a marked function loads its module, and not before': [
    {
      'src/clock.js': "print('loads');\n/** @inline */ export const ticks = (n) => n * 111;",
      'src/main.js': `import { ticks } from './clock';
        print('starts');
        for (const n of [1, 2]) print(ticks(n));`,
    },
    /^(starts, loads|loads, starts), 111, 222$/,
    /n \* 111[^]*n \* 111/,
  ],
  'a package with a file for each condition is there once': [
    {
      'node_modules/counter/package.json': {
        name: 'counter',
        main: 'index.js',
        exports: { import: './index.mjs', require: './index.js' },
      },
      'node_modules/counter/index.js': 'let count = 0;\nexports.next = () => ++count;',
      'node_modules/counter/index.mjs': 'let count = 0;\nexport const next = () => ++count;',
      'src/ids.js': `import { next } from 'counter';
        /** @inline */ export const newId = () => 'id-' + next();
        export const first = newId();`,
      'src/main.js': "import { first, newId } from './ids';\nprint(first, newId());",
    },
    'id-1 id-2',
    /print\(.*id-/,
  ],
});

/** `build` writes the Metro config from the text that wraps it, and gives the bundle. */
function testCases(app, build) {
  test.each(CASES)('%s', (_, [files, printed, inlined]) => {
    app.write(files);
    const [plain, ours] = ['', "require('babel-preset-inline/metro').withInline"].map(build);
    expect(printedBy(plain)).toMatch(printed);
    expect(printedBy(ours)).toBe(printedBy(plain));
    expect([inlined.test(plain), inlined.test(ours)]).toEqual([false, true]);
  });
}

/** `build` gets the text that wraps the Metro config, and gives the bundle, whose map is beside it. */
function testThrows(app, build) {
  test('each throw is reported where it is written', () => {
    app.write(throwingProject(2));
    const wrappers = [
      '',
      `((config) => require('babel-preset-inline/metro').withInline(config, ${JSON.stringify(OPTIONS)}))`,
    ];
    const [plain, ours] = wrappers.map((wrapper) => {
      const file = build(wrapper);
      const code = app.read(file);
      // Older versions of Metro name it `main.map`.
      const mapFile = [`${file}.map`, file.replace(/js$/, 'map')].find((each) => fs.existsSync(app.at(each)));
      const map = new AnyMap(app.read(mapFile));
      const frames = JSON.parse(printedBy(code)).map((stack) => {
        const [, line, column] = /^\s+at .*:(\d+):(\d+)\)?$/m.exec(stack).map(Number);
        const written = originalPositionFor(map, { line, column: column - 1 });
        return `${path.basename(written.source)}:${written.line}`;
      });
      return { code, frames };
    });
    expect([plain, ours].map(({ code }) => /level\d\)?\(given\);/.test(code))).toEqual([true, false]);
    expect(plain.frames).toContainEqual(expect.stringMatching(/^low\.js:/));
    expect(ours.frames).toEqual(plain.frames);
  });
}

describe.each(['metro', 'metro-oldest'])('React Native in examples/%s', (name) => {
  const app = useApp(name);
  const bundle = (wrapper) => {
    app.write({
      'bundle.js': fs
        .readFileSync(path.join(ROOT, 'examples/metro/bundle.js'), 'utf8')
        .replace('dev: false', '$&, sourceMap: true'),
      'babel.config.js': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
      'metro.config.js': `module.exports = ${wrapper}(require('@react-native/metro-config').getDefaultConfig(__dirname));`,
    });
    return { printed: app.sh('node bundle.js'), code: app.read('dist/main.js') };
  };
  testCases(app, (wrapper) => bundle(wrapper).code);
  testThrows(app, (wrapper) => (bundle(wrapper), 'dist/main.js'));

  test("nothing is copied from a source that the project's transformer edits", () => {
    app.write({
      'transformer.js': `const stock = require('@react-native/metro-babel-transformer');
        exports.transform = (args) => stock.transform({ ...args, src: args.src.replace('__VERSION__', '1.2.3') });`,
      'src/version.js': "export const VERSION = '__VERSION__';",
      'src/sizes.js': 'export const WIDE = 111;',
      'src/main.js': "import { VERSION } from './version';\nimport { WIDE } from './sizes';\nprint(VERSION, WIDE);",
    });
    const { code } = bundle(`((config) => require('babel-preset-inline/metro').withInline({
      ...config, transformer: { ...config.transformer, babelTransformerPath: require.resolve('./transformer') } }))`);
    expect(printedBy(code)).toBe('1.2.3 111');
    expect(code).toContain('.VERSION, 111)');
  });

  test('an older Metro gets a message, and inlining within each file', () => {
    const manifest = app.read('node_modules/metro/package.json');
    app.write({
      'node_modules/metro/package.json': { ...JSON.parse(manifest), version: '0.80.12' },
      'src/sizes.js': 'export const WIDE = 111;',
      'src/main.js': "import { WIDE } from './sizes';\nconst HIGH = 222;\nprint(WIDE, HIGH);",
    });
    const { printed, code } = bundle("require('babel-preset-inline/metro').withInline");
    app.write({ 'node_modules/metro/package.json': manifest });
    expect(printed).toMatch(/\[OLD_HOST\] Metro 0\.80\.12 is older than 0\.81\.5/);
    expect(code).toMatch(/\.WIDE, 222\)/);
  });
});

describe('Expo, with tree shaking', () => {
  const app = useApp('expo');
  const bundle = (wrapper, flags = '') => {
    app.write({
      'metro.config.js': `const config = require('expo/metro-config').getDefaultConfig(__dirname);
        Object.assign(config.serializer, { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] });
        module.exports = ${wrapper}(config);`,
    });
    const shaking = 'EXPO_UNSTABLE_TREE_SHAKING=1 EXPO_UNSTABLE_METRO_OPTIMIZE_GRAPH=1';
    app.sh(`${shaking} expo export -p ios --no-bytecode --no-minify --max-workers 1 ${flags}`);
    return app.sh('ls dist/_expo/static/js/ios/*.js');
  };
  testCases(app, (wrapper) => app.read(bundle(wrapper)));
  testThrows(app, (wrapper) => bundle(wrapper, '--source-maps'));
});
