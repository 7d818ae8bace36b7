// Next from the oldest version that is tested to the newest, with other loaders and with its caches.
const fs = require('node:fs');
const { AnyMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { fetchText, freePort, packedApps, settled, summariesIn } = require('../apps');

const useApp = packedApps();
const headings = (html) => [...html.matchAll(/<h\d>([^<]*)/g)].map(([, text]) => text).join('; ');
const INLINED = 'server 222, across inlined, within inlined; client 333';

function build(app, line) {
  const printed = app.sh(line);
  expect(printed).not.toMatch(/\[[A-Z]+_[A-Z_]+\]|Invalid next\.config/);
  expect(summariesIn(printed)).toEqual([expect.stringMatching(/^[1-9]/)]);
  return headings(app.read('.next/server/app/index.html'));
}

/** Adds a page with placeholders for a loader, a rewritten import and a defined name. Gives a function that builds it for a stage. */
function withPlaceholders(app, flag, experimental = {}) {
  app.write({
    'replace.js': "module.exports = (text) => text.replaceAll('__CHANNEL__', 'beta');",
    'src/lib/channel.js': "export const CHANNEL = '__CHANNEL__';",
    'src/lib/parts/index.js': "export const PART = 'barrel';",
    'src/lib/parts/PART.js': "export default 'part';",
    'src/app/staged/page.jsx': `import { CHANNEL } from '../../lib/channel';
      import { PART } from '../../lib/parts';
      import { scale } from '../../lib/scale';
      const OWN = '__CHANNEL__';
      const probe = (size) => scale(size);
      export default () => <h1>{[__STAGE__, CHANNEL, PART, OWN === 'beta', String(probe).includes('111')].join(' ')}</h1>;`,
    'next.config.js': `const loader = require.resolve('./replace.js');
      module.exports = require('babel-preset-inline/next').withInline({
        experimental: { cpus: 1, ...${JSON.stringify(experimental)} },
        modularizeImports: { '../../lib/parts': { transform: '../../lib/parts/{{member}}' } },
        turbopack: { rules: { '**/lib/*.js': { loaders: [loader] }, '*.jsx': { loaders: [loader] } } },
        webpack(config) {
          config.module.rules.push({ test: /\\.jsx?$/, include: __dirname + '/src', loader });
          return config;
        },
      }, { consts: { define: { __STAGE__: process.env.STAGE } } });`,
  });
  return (stage) => {
    build(app, `STAGE=${stage} next build ${flag}`);
    return headings(app.read('.next/server/app/staged.html'));
  };
}

describe('Next 14', () => {
  const app = useApp('next-14');

  test('inlines across files under webpack', () => expect(build(app, 'next build')).toBe(INLINED));

  test('leaves the build alone under Turbopack, and says so once', async () => {
    const port = await freePort();
    const printed = app.start(`next dev --turbo -H 127.0.0.1 -p ${port}`);
    const page = await settled(async () => headings(await fetchText(port, '/')), /client/);
    expect(page).toBe(INLINED.replaceAll('inlined', 'called'));
    expect(printed().match(/\[OLD_TURBOPACK\]/g)).toHaveLength(1);
  });
});

describe('Next 15', () => {
  const app = useApp('next-15');

  test('inlines under Turbopack, but not past a rule that edits', () => {
    expect(withPlaceholders(app, '--turbopack')('staging')).toBe('staging beta part true true');
    expect(headings(app.read('.next/server/app/index.html'))).toBe(INLINED);
  });

  test('inlines under webpack, but not past a loader that edits, and sees new options through its cache', () => {
    const builtFor = withPlaceholders(app, '');
    expect(['staging', 'live'].map(builtFor)).toEqual(['staging beta part true true', 'live beta part true true']);
    expect(headings(app.read('.next/server/app/index.html'))).toBe(INLINED);
  });
});

describe('the newest Next', () => {
  const app = useApp('next');

  test('reports a throw in inlined code where it is written, under Turbopack', () => {
    const config = app.read('next.config.js');
    app.write({
      'next.config.js': `module.exports = require('babel-preset-inline/next').withInline({
        experimental: { cpus: 1, serverSourceMaps: true, turbopackMinify: false } });`,
      'src/lib/size.js': '\n/** @inline */ export const sizeOf = (box) => box.size;',
      // In a module of its own, which Turbopack merges with the page.
      'src/lib/probe.js': "import { sizeOf } from './size';\nexport const probe = () => sizeOf(globalThis.box);",
      'src/app/thrown/page.jsx': `import { probe } from '../../lib/probe';
        export default function Page() {
          try { probe(); } catch ({ stack }) { return <h1>{/at probe \\((.*)\\)/.exec(stack)[1]}</h1>; }
        }`,
    });
    build(app, 'next build --turbopack');
    app.write({ 'next.config.js': config });
    app.restore();
    const [, file, line, column] = /(.*):(\d+):(\d+)/.exec(headings(app.read('.next/server/app/thrown.html')));
    const map = new AnyMap(fs.readFileSync(`${file}.map`, 'utf8'));
    expect(originalPositionFor(map, { line: Number(line), column: column - 1 })).toMatchObject({
      source: expect.stringMatching(/src\/lib\/size\.js$/),
      line: 2,
    });
  });

  test('inlines under Turbopack, but not past a rule that edits, and sees new options through its cache', () => {
    const builtFor = withPlaceholders(app, '--turbopack', { turbopackFileSystemCacheForBuild: true });
    expect(['staging', 'live'].map(builtFor)).toEqual(['staging beta part true true', 'live beta part true true']);
  });
});
