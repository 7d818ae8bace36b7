// Frameworks that keep server code from the browser. Each app is built plain and with us, and the builds are compared.
// A string that starts with MARK_ shows where the code around it has gone.
const fs = require('node:fs');
const path = require('node:path');
const { fetchText, freePort, packedApps, settled } = require('../apps');
const { ROOT } = require('../shell');

const useApp = packedApps();

const BADGES = 'badge for new badge for sale';
const ORDERS = `rows of orders for MARK_user:MARK_password, ${BADGES}`;
const STOCK = 'rows of stock for MARK_user:MARK_password';

const SERVER_ONLY = { file: 'key.js', header: "import 'server-only';", refusal: /server-only/ };

const NEXT = {
  folder: 'next',
  config: 'next.config.js',
  serve: 'next start -H 127.0.0.1',
  output: { client: '.next/static', server: '.next/server' },
  routes: { '/orders': ORDERS, '/stock': `${STOCK}, ${BADGES}` },
  guards: [SERVER_ONLY],
};

/** A guard is a file, named from src/lib, that the framework refuses to send to the browser. A slow one gets fewer builds. */
const FRAMEWORKS = [
  { ...NEXT, name: 'Next with Turbopack', build: 'next build --turbopack' },
  { ...NEXT, name: 'Next with webpack', build: 'next build --webpack', isSlow: true },
  {
    name: 'React Router',
    folder: 'react-router',
    config: 'vite.config.js',
    build: 'react-router build',
    serve: 'react-router-serve build/server/index.js',
    output: { client: 'build/client', server: 'build/server' },
    routes: { '/orders': `${ORDERS}, undefined` },
    guards: [
      { file: 'key.server.js', refusal: /Server-only module/ },
      { file: '.server/key.js', refusal: /Server-only module/ },
    ],
  },
  {
    name: 'SvelteKit',
    folder: 'sveltekit',
    config: 'vite.config.js',
    build: 'vite build',
    serve: 'node build',
    output: { client: 'build/client', server: 'build/server' },
    routes: { '/orders': ORDERS },
    guards: [
      { file: 'server/key.js', refusal: /server_only_import/ },
      { file: 'server.js', refusal: /server_only_import/ },
    ],
  },
  {
    name: 'TanStack Start',
    folder: 'tanstack-start',
    config: 'vite.config.js',
    build: 'vite build',
    serve: 'vite preview --host 127.0.0.1 --port $PORT',
    output: { client: 'dist/client', server: 'dist/server' },
    routes: { '/orders': ORDERS, '/stock': STOCK },
    guards: [
      { file: 'key.server.js', refusal: /Import denied/ },
      // Once it has seen the marker, it puts a mock in the file's place, in which a barrel finds no exports.
      {
        file: 'key.js',
        header: "import '@tanstack/react-start/server-only';",
        refusal: /Import denied|"sign" is not exported/,
      },
    ],
  },
  {
    name: 'Nuxt',
    folder: 'nuxt',
    config: 'nuxt.config.js',
    build: 'nuxt build',
    serve: 'node .output/server/index.mjs',
    output: { client: '.output/public', server: '.output/server/chunks' },
    routes: { '/': `${ORDERS}, 1`, '/api/price': 'costs 42' },
    guards: [{ file: '../../server/api/key.js', refusal: /Importing from server is not allowed/ }],
  },
  {
    name: 'Expo Router',
    folder: 'expo-router',
    config: 'metro.config.js',
    build: 'expo export --platform web --no-minify',
    isSlow: true,
    serve: 'node serve.js',
    output: { client: 'dist/client', server: 'dist/server' },
    routes: { '/orders': ORDERS, '/stock': STOCK },
    guards: [SERVER_ONLY],
  },
];

const AUTO = '{ functions: { auto: true } }';

/** Each turns an app's config into that of one build. */
const SETUPS = {
  plain: (config) => config.replace(/\binline\w*\(\)/g, '').replace('withInline(', '('),
  marks: (config) => config,
  auto: (config) =>
    config.replace(/\b(inline\w*)\(\)/g, `$1(${AUTO})`).replace(/(withInline\(.*)\);/s, `$1, ${AUTO});`),
};

/** The guarded file only defines things, so nothing but its guard speaks against copying from it. */
const KEYS = "export const KEY = 'MARK_key';\n/** @inline */\nexport const sign = (text) => text + 'MARK_key';";

/** Ways for the browser's code to use a guarded file, from src/lib/banner. */
const LEAKS = [
  { use: 'a constant', banner: (file) => `import { KEY } from './${file}'; export const banner = () => KEY;` },
  {
    use: 'a marked function behind a barrel, with sideEffects off',
    banner: () => "import { sign } from './barrel.js'; export const banner = () => sign('a');",
    manifest: { sideEffects: false },
  },
];

const matches = (text, pattern) => [...new Set(text.match(pattern))];
const markers = (text) => matches(text, /MARK_[a-z]+/g);

/** The scripts under a folder, as one text. */
function scriptsIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  return names.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join('\n');
}

describe.each([...new Set(FRAMEWORKS.map(({ folder }) => folder))])('examples/%s', (folder) => {
  const app = useApp(folder);

  describe.each(FRAMEWORKS.filter((row) => row.folder === folder))('$name', (framework) => {
    const { config, output, routes, guards, isSlow } = framework;
    const setups = isSlow ? ['marks'] : ['marks', 'auto'];
    const inRepository = (file) => fs.readFileSync(path.join(ROOT, 'examples', folder, file), 'utf8');

    function build(setup) {
      app.write({ [config]: SETUPS[setup](inRepository(config)) });
      fs.rmSync(app.at(path.dirname(output.client)), { recursive: true, force: true });
      app.sh(framework.build);
    }

    /** Builds the app and runs it. */
    async function observe(setup) {
      build(setup);
      const [client, server] = [output.client, output.server].map((name) => scriptsIn(app.at(name)));
      const port = await freePort();
      const printed = app.start(`env HOST=127.0.0.1 PORT=${port} ${framework.serve.replace('$PORT', port)}`);
      await settled(() => fetchText(port, '/none').then(() => 'up'), /^up$/);
      const answers = {};
      for (const route of Object.keys(routes)) {
        const text = await fetchText(port, route);
        answers[route] = /<output>([^<]*)/.exec(text)?.[1] ?? text;
      }
      return {
        answers,
        client: new Set(markers(client)),
        server: new Set(markers(server)),
        loaded: markers(printed()),
        // Only a pasted body joins its text to the argument.
        pasted: [...matches(client, /badge for new/g), ...matches(server, /rows of orders/g)],
      };
    }

    let plain;
    beforeAll(async () => void (plain = await observe('plain')));
    afterEach(() => app.restore());

    test('keeps its server code from the browser by itself', () => {
      expect(plain.answers).toEqual(routes);
      expect([...plain.server]).toEqual(expect.arrayContaining(['MARK_password', 'MARK_store']));
      expect(plain.loaded).toContain('MARK_store');
      expect([...plain.client].filter((marker) => marker !== 'MARK_width')).toEqual(['MARK_theme']);
      expect(plain.pasted).toEqual([]);
    });

    test.each(setups)('has the same code on each side and gives the same answers, with %s', async (setup) => {
      expect(await observe(setup)).toEqual({ ...plain, pasted: ['badge for new', 'rows of orders'] });
    });

    test.each(guards.flatMap((guard) => LEAKS.slice(0, isSlow ? 1 : undefined).map((leak) => ({ ...guard, ...leak }))))(
      'refuses $use from $file, with us as without',
      ({ file, header = '', refusal, banner, manifest }) => {
        const before = app.read('package.json');
        const own = fs.readdirSync(app.at('src/lib')).find((name) => name.startsWith('banner.'));
        app.write({
          [path.join('src/lib', file)]: header + KEYS,
          [`src/lib/${own}`]: banner(file),
          'src/lib/barrel.js': `export * from './${file}';`,
          'package.json': JSON.stringify({ ...JSON.parse(before), ...manifest }),
        });
        try {
          expect(() => build('plain')).toThrow(refusal);
          expect(() => build('marks')).toThrow(refusal);
        } finally {
          app.write({ 'package.json': before });
          fs.rmSync(app.at('src/lib', file));
        }
      },
    );
  });
});
