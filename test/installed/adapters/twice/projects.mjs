// Small projects whose other plugins edit, supply or share a module. `plugins` puts ours where it is to be listed.
import fs from 'node:fs';
import replace from '@rollup/plugin-replace';
import sucrase from '@rollup/plugin-sucrase';

const HALF = '/** @inline */ export const half = (n) => n / 2;';
/** Every project has a call that no other plugin touches, and which has to be inlined. */
const withHalf = (main, files, extension = 'js') => ({
  'half.js': HALF,
  [`main.${extension}`]: `import { half } from './half.js';\n${main}\nlog(half(globalThis.eight));`,
  ...files,
});

const PLACEHOLDERS = withHalf(
  `import { VERSION, tag } from './version.js';
  const CHANNEL = '__CHANNEL__', IS_DEBUG = false, RETRIES = 3;
  /** @inline */ const isBeta = () => \`__CHANNEL__\` === 'beta';
  log(VERSION, tag(), CHANNEL === 'beta' ? 'beta features' : 'stable', isBeta(), IS_DEBUG ? 'debug' : 'quiet', RETRIES + 1);`,
  { 'version.js': "export const VERSION = '__VERSION__';\n/** @inline */ export const tag = () => 'v' + VERSION;" },
);
const values = { __VERSION__: '1.2.3', __CHANNEL__: 'beta', IS_DEBUG: 'true', 'RETRIES = 3': 'RETRIES = 5' };
const replacing = (options) => replace({ preventAssignment: true, values, ...options });

const LIMIT = withHalf("import { LIMIT } from './limit.js';\nlog(LIMIT);", { 'limit.js': 'export const LIMIT = 1;' });
const isLimit = (id) => id.endsWith('limit.js');
const typescript = (host) =>
  host === 'rollup' ? [sucrase({ transforms: ['typescript', 'jsx'], production: true })] : [];
const TYPED = {
  'half.ts': `import type { Size } from './size.ts';
    export enum Unit { Px = 1 << 1 }
    export class Box { constructor(private size: Size) {} }
    export const NAME: string = 'a' + 'b';
    /** @inline */ export const half = (n: Size): number => n / Unit.Px;`,
  'size.ts': 'export type Size = number;',
  'main.ts': `import { half, NAME } from './half.ts';
    const CHANNEL: string = '__CHANNEL__';
    log(NAME, half(globalThis.eight as number), CHANNEL === 'beta');`,
};

const DEFINED = {
  files: withHalf(
    `import { modeOf, flag, report } from './lib.js';
    /** @inline */ function sign(n) { if (n < 0) { log('negative'); return -1; } return 1; }
    globalThis.SETTINGS = { mode: 'at run time', send: () => log('not defined') };
    const __FLAG__ = 'local';
    log(modeOf(SETTINGS), SETTINGS.mode, flag(), __FLAG__);
    SETTINGS.send(sign(globalThis.eight));
    report(globalThis.eight);`,
    {
      'lib.js': `export { report } from './report.js';
        /** @inline */ export const modeOf = (settings) => settings.mode;
        /** @inline */ export const flag = () => __FLAG__;`,
      'report.js': `/** @inline */ function sign(n) { if (n < 0) { log('negative'); return -1; } return 1; }
        /** @inline */ export function report(n) { SETTINGS.send(sign(n)); }`,
    },
  ),
  define: { 'SETTINGS.mode': '"defined"', 'SETTINGS.send': 'log', __FLAG__: '"global"' },
  plugins: (inline) => [inline],
};

export const FOR_ROLLUP = {
  'replace, listed first': { files: PLACEHOLDERS, plugins: (inline) => [replacing(), inline] },
  'replace, listed last': { files: PLACEHOLDERS, plugins: (inline) => [inline, replacing()] },
  'replace in the source alone': {
    files: PLACEHOLDERS,
    plugins: (inline) => [replacing({ include: /version\.js/ }), inline],
  },
  'replace in the importer alone': {
    files: PLACEHOLDERS,
    plugins: (inline) => [replacing({ include: /[\\/]main\.js$/ }), inline],
    keepsCall: true,
  },
  'replace after TypeScript': { files: TYPED, plugins: (inline, host) => [...typescript(host), replacing(), inline] },
  'a plugin that parses what TypeScript leaves': {
    files: TYPED,
    hosts: ['rollup', 'vite', 'vite-server'],
    plugins: (inline, host) => [
      inline,
      ...typescript(host),
      {
        name: 'check',
        transform(code) {
          return this.parse(code) && null;
        },
      },
    ],
  },
  'a source that is supplied': {
    files: LIMIT,
    plugins: (inline) => [inline, { name: 'supply', load: (id) => (isLimit(id) ? 'export const LIMIT = 2;' : null) }],
  },
  'a source that gets an effect': {
    files: LIMIT,
    plugins: (inline) => [
      inline,
      { name: 'vite:add', transform: (code, id) => (isLimit(id) ? `${code}\nlog('ran');` : null) },
    ],
  },
  'a plugin that only adds a comment': {
    files: LIMIT,
    plugins: (inline) => [inline, { name: 'banner', transform: (code) => `/* banner */\n${code}` }],
  },
  'a plugin that waits for each module that it hears of': {
    files: LIMIT,
    hosts: ['rollup', 'rolldown', 'vite'],
    plugins(inline) {
      const waiting = new Set();
      const observer = {
        name: 'observer',
        load(id) {
          if (id.includes('project-')) waiting.add(id);
        },
        moduleParsed: ({ id }) => void waiting.delete(id),
        buildEnd: () => void log('waits for', waiting.size),
      };
      return [inline, observer];
    },
  },
  "replace among the bundler's own options": {
    files: PLACEHOLDERS,
    hosts: ['vite'],
    plugins: (inline) => [
      inline,
      { name: 'add', config: () => ({ build: { rollupOptions: { plugins: [replacing()] } } }) },
    ],
  },
  'our plugins under other names': {
    files: LIMIT,
    ages: ['newest'],
    plugins: (inline = []) => inline.map((plugin) => ({ ...plugin, name: `wrapped ${plugin.name}` })),
  },
  'a plugin with a filter': {
    files: LIMIT,
    ages: ['newest'],
    plugins: (inline) => [
      inline,
      { name: 'filtered', transform: { filter: { id: '**/limit.js' }, handler: () => 'export const LIMIT = 2;' } },
    ],
  },
  'an import that is rewritten to a shared module': {
    files: LIMIT,
    plugins: (inline) => [
      inline,
      { name: 'share', transform: (code) => code.replace(/import (\{ LIMIT \}) from \S+/, 'const $1 = { LIMIT: 7 };') },
    ],
  },
  'a cycle of edited sources': {
    files: withHalf("import { a } from './a.js';\nlog(a());", {
      'a.js':
        "import { B } from './b.js';\nexport const A = '__VERSION__';\n/** @inline */ export function a() { return B; }",
      'b.js': "import { A } from './a.js';\nexport const B = '__CHANNEL__';\nexport function b() { return A; }",
    }),
    plugins: (inline) => [replacing(), inline],
  },
  'a module that is only asked about': {
    files: {
      ...TYPED,
      'size.ts': "log('loaded');\nexport class Size { /** @inline */ twice() { return 2; } }",
      'main.ts': `import type { Size } from './size.ts';\n${TYPED['main.ts']}\nglobalThis.twice = (size: Size) => size.twice();`,
    },
    plugins: (inline, host) => [inline, ...typescript(host), replacing()],
  },
  define: { ...DEFINED, hosts: ['rolldown', 'vite'], ages: ['newest', 'oldest'] },
};

const loading = (filter, load, more = () => {}) => ({
  name: 'load',
  setup(build) {
    more(build);
    build.onLoad({ filter }, ({ path }) => load(fs.readFileSync(path, 'utf8'), path));
  },
});
const raised = (text) => ({ contents: text.replace('1', '2'), loader: 'js' });

export const FOR_ESBUILD = {
  'a source that is supplied': { files: LIMIT, plugins: (inline) => [loading(/limit\.js$/, raised), inline] },
  'a source that a later plugin supplies': {
    files: LIMIT,
    plugins: (inline) => [inline, loading(/limit\.js$/, raised)],
  },
  'a plugin that looks at every file': {
    files: LIMIT,
    plugins: (inline) => [loading(/./, (text, file) => (isLimit(file) ? raised(text) : undefined)), inline],
  },
  'a plugin that waits for the start': {
    files: LIMIT,
    ages: ['newest'],
    plugins: (inline) => [
      {
        name: 'late',
        setup(build) {
          let hasStarted = false;
          const start = () => build.onStart(() => void (hasStarted = true));
          loading(/limit\.js$/, (text) => (hasStarted ? raised(text) : undefined), start).setup(build);
        },
      },
      inline,
    ],
  },
  'a plugin that loads nothing, and may be set up only once': {
    files: LIMIT,
    plugins(inline) {
      const setup = (build) => {
        log('set up');
        build.onResolve({ filter: /^never$/ }, () => undefined);
      };
      return [{ name: 'once', setup }, inline];
    },
  },
  'our plugin inside another': {
    files: LIMIT,
    plugins: (inline) => [{ name: 'wrapper', setup: (build) => inline?.setup(build) }],
  },
  define: DEFINED,
};
