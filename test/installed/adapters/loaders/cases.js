// Small projects in which the config changes what an import or a text means. `prints` is what the plain build prints.
// Each also has the files of `COMMON`, whose calls must still be inlined within each file at least.
const COMMON = {
  'package.json': '{}',
  'scale.js': '/** @inline */ export const scale = (size) => size * 111;',
  'probe.js': `import { scale } from './scale.js';
    /** @inline */ const grow = (size) => size * 222;
    global.probes = [(width) => scale(width), (height) => grow(height)];`,
};

const API = {
  'main.js': "import { API, get } from './api.js';\nconsole.log(API, /* @inline */ get());",
  'api.js': "export const API = 'local';\nexport const get = () => 'local';",
  'other.js': "export const API = 'other';\nexport const get = () => 'other';",
};
const EXTERNAL = "var ({ API: 'other', get: () => 'other' })";

const PLACEHOLDERS = {
  'main.js': `import { VERSION, isBeta } from './version.js';
    const CHANNEL = '__CHANNEL__';
    console.log(VERSION, CHANNEL === 'beta', isBeta());`,
  'version.js': `export const VERSION = '__VERSION__';
    /** @__INLINE__ */ export const isBeta = () => '__CHANNEL__' === 'beta';`,
};
const REPLACE = {
  loader: 'string-replace-loader',
  options: {
    multiple: [
      { search: /__VERSION__/g, replace: '1.2.3' },
      { search: /__CHANNEL__/g, replace: 'beta' },
      { search: 'BUILD = undefined', replace: 'BUILD = 7' },
    ],
  },
};
/** Once idle it would else run all in the main process. */
const THREADS = { loader: 'thread-loader', options: { poolRespawn: true } };
const BABEL = { loader: 'babel-loader', options: { configFile: false } };

const rules = (...list) => ({ module: { rules: list } });
const scripts = (...use) => ({ test: /\.js$/, exclude: /node_modules/, use });
const replacing = (name, config, more) => ({
  name: `a replace loader ${name}`,
  files: PLACEHOLDERS,
  config: () => config,
  prints: '1.2.3 true true',
  warns: 'EDITED_SOURCE',
  ...more,
});

/** The shell has a newer copy of each shared module, and a remote of its own. */
const sharing = (name, specifier, plugin, more) => ({
  name,
  files: {
    'main.js': `const other = { API: 'other', get: () => 'other' };
      global.shell = { init() {}, get: async () => () => other };
      Promise.resolve(__webpack_init_sharing__('default')).then(async () => {
        for (const key of ['config', 'config/api.js'])
          (__webpack_share_scopes__.default[key] ||= {})['9.0.0'] = { version: '9.0.0', get: () => () => other, loaded: 1, from: 'shell', shareConfig: { singleton: true, requiredVersion: false }, scope: ['default'] };
        await import('./widget.js');
      });`,
    'widget.js': API['main.js'].replace('./api.js', specifier),
    'config/package.json': '{ "name": "config", "version": "1.0.0", "main": "api.js" }',
    'config/api.js': API['api.js'],
  },
  links: { 'node_modules/config': '../config' },
  config: (pack, tools) => ({ plugins: [plugin(pack, tools)] }),
  prints: 'other other',
  ...more,
});
const SINGLETON = { singleton: true, requiredVersion: false };
const v1 = ({ container }, options) =>
  new (container.ModuleFederationPluginV1 ?? container.ModuleFederationPlugin)({ name: 'app', ...options });

/** The body of `tagged` needs an import of its own file. */
const adding = (name, specifier, config, more) => ({
  name: `an added import, ${name}`,
  warns: 'UNREACHABLE_IMPORT',
  ...more,
  files: {
    'main.js': "import { tagged } from './lib/tagged.js';\nconsole.log(tagged('a'));",
    'lib/tagged.js': `import { tag } from '${specifier}';\n/** @inline */ export const tagged = (text) => tag(text);`,
    'lib/tag.js': "export function tag(text) { return 'lib ' + text; }",
    'tag.js': "export function tag(text) { return 'app ' + text; }",
    ...more?.files,
  },
  config,
  prints: 'lib a',
});

const compiling = (name, use, hosts) => ({
  name: `${name} alone`,
  files: {
    'main.js': "import './typed.ts';",
    'typed.ts': "import { shrink } from './shrink';\nconsole.log(((depth: number) => shrink(depth))(999));",
    'shrink.ts': '/** @inline */ export const shrink = (size: number): number => size / 333;',
    'tsconfig.json': '{ "compilerOptions": { "target": "es2020", "module": "es2020" } }',
  },
  config: () => ({ ...rules({ test: /\.ts$/, use }), resolve: { extensions: ['.js', '.ts'] } }),
  prints: '3',
  has: '/ 333)(999)',
  hosts,
});

/** Rspack's SWC sends `import { tag } from 'kit'` to `kit/lib/tag`. The option has moved since version 1. */
const splittingKit = (test, { rspackVersion }) => {
  const libraries = [{ libraryName: 'kit' }];
  const options = rspackVersion.startsWith('1.')
    ? { rspackExperiments: { import: libraries } }
    : { transformImport: libraries };
  return rules({ test, loader: 'builtin:swc-loader', options: { jsc: { target: 'es2020' }, ...options } });
};
const kit = (whole, part) => ({
  'kit/package.json': '{ "name": "kit" }',
  'kit/index.js': `/** @inline */ export const tag = (text) => '${whole} ' + text;`,
  'kit/lib/tag.js': `export default (text) => '${part} ' + text;`,
});
const WITH_KIT = { links: { 'node_modules/kit': '../kit' }, hosts: /rspack/ };

const CASES = [
  compiling('ts-loader', { loader: 'ts-loader', options: { transpileOnly: true } }),
  compiling('esbuild-loader', 'esbuild-loader'),
  compiling('swc-loader', { loader: 'swc-loader', options: { jsc: { target: 'es2020' } } }),
  compiling(
    "Rspack's SWC",
    { loader: 'builtin:swc-loader', options: { jsc: { target: 'es2020', parser: { syntax: 'typescript' } } } },
    /rspack/,
  ),

  replacing('alone', rules({ test: /\.js$/, ...REPLACE })),
  replacing('before the compiler', rules(scripts(BABEL, REPLACE))),
  replacing('in a rule of its own', rules(scripts(BABEL), { oneOf: [{ ...scripts(REPLACE), enforce: 'pre' }] })),
  replacing('from a function', rules(scripts(BABEL), { use: () => [{ ...REPLACE, ident: 'replace' }] })),
  replacing('after the compiler', rules(scripts(REPLACE, BABEL)), { warns: 'EDITED_LATER' }),
  replacing('after all others', rules(scripts(BABEL), { ...scripts(REPLACE), enforce: 'post' }), {
    warns: 'EDITED_LATER',
  }),
  replacing('for the source alone', rules({ test: /version\.js$/, ...REPLACE }), { prints: '1.2.3 false true' }),
  replacing('for the importer alone', rules({ test: /main\.js$/, ...REPLACE }), {
    prints: '__VERSION__ true false',
    warns: undefined,
  }),
  replacing('for what is pasted', rules({ test: /main\.js$/, ...REPLACE }, scripts(BABEL)), {
    files: { ...PLACEHOLDERS, 'main.js': "import { VERSION } from './version.js';\nconsole.log(VERSION);" },
    prints: '__VERSION__',
    warns: undefined,
  }),
  replacing('after the compiler, in a file that needs our options', rules(scripts(REPLACE, BABEL)), {
    files: {
      'main.js': `const CHANNEL = '__CHANNEL__';
        /** @inline */ const isBeta = (name) => name === 'beta';
        console.log(isBeta(CHANNEL), typeof __DEV__ === 'undefined' ? 'plain' : 'defined');`,
    },
    options: { consts: { define: { __DEV__: true } } },
    prints: 'true plain',
    printsWithUs: 'true defined',
    warns: 'EDITED_LATER',
  }),
  ...Object.entries({
    'that can be tried': REPLACE,
    'that cannot be tried': './pitching-loader.js',
  }).map(([kind, loader]) =>
    replacing(
      `${kind}, with constants derived from its placeholders`,
      rules({ test: /main\.js$/, use: [loader, BABEL] }),
      {
        files: {
          'main.js': `const CHANNEL = '__CHANNEL__', IS_BETA = CHANNEL === 'beta', IS_OLD = '__VERSION__' < '2';
          const BUILD = undefined;
          console.log(IS_BETA, IS_OLD, BUILD, typeof globalThis['__DEV__']);`,
          'pitching-loader.js': `module.exports = (text) => text.replace('__CHANNEL__', 'beta').replace('__VERSION__', '1').replace('= undefined', '= 7');
          module.exports.pitch = () => {};`,
        },
        options: { consts: { define: { __DEV__: true } } },
        prints: 'true true 7 undefined',
        printsWithUs: 'true true 7 boolean',
        warns: undefined,
      },
    ),
  ),
  {
    name: 'ifdef-loader',
    files: {
      ...API,
      'api.js': `/// #if LOCAL\nconst NAME = 'local';\n/// #else\nconst NAME = 'other';\n/// #endif
        export const API = NAME;\nexport const get = () => NAME;`,
    },
    config: () => rules(scripts(BABEL, { loader: 'ifdef-loader', options: { LOCAL: false } })),
    prints: 'other other',
  },
  {
    name: 'val-loader',
    files: {
      ...API,
      'api.js': `const CODE = ${JSON.stringify(API['other.js'])};\nmodule.exports = () => ({ code: CODE });`,
    },
    config: () => rules({ test: /api\.js$/, loader: 'val-loader' }),
    prints: 'other other',
    hosts: /webpack|@rspack/,
  },
  {
    name: "esbuild's define for the source alone",
    files: { ...API, 'api.js': "export const API = 'other';\nexport const get = () => NAME;" },
    config: () => rules({ test: /api\.js$/, loader: 'esbuild-loader', options: { define: { NAME: '"other"' } } }),
    prints: 'other other',
  },
  {
    name: 'a virtual module over a file',
    files: API,
    config: (pack, { load, at }) => {
      const Virtual = pack.experiments?.VirtualModulesPlugin ?? load('webpack-virtual-modules');
      return { plugins: [new Virtual({ [at('api.js')]: API['other.js'] })] };
    },
    prints: 'other other',
    hosts: /webpack|@rspack/,
  },
  {
    name: 'a script that a rule makes an asset',
    files: { 'main.js': "import text from './five.js';\nconsole.log(text);", 'five.js': 'export default 5;' },
    config: () => rules({ test: /five\.js$/, type: 'asset/source' }),
    prints: 'export default 5;',
  },

  {
    name: 'the conditions of an import',
    files: {
      ...API,
      'main.js': "import { API } from '#api';\nconsole.log(API);",
      'package.json': JSON.stringify({ imports: { '#api': { import: './other.js', default: './api.js' } } }),
    },
    config: () => ({}),
    prints: 'other',
    has: 'console.log("other")',
  },
  {
    name: "a rule's own conditions and extensions",
    files: {
      ...API,
      'main.js': "import { API } from '#api';\nimport { get } from './api';\nconsole.log(API, /* @inline */ get());",
      'api.web.js': API['other.js'],
      'package.json': JSON.stringify({ imports: { '#api': { mine: './other.js', default: './api.js' } } }),
    },
    config: () => rules({ test: /main\.js$/, resolve: { conditionNames: ['mine'], extensions: ['.web.js', '.js'] } }),
    prints: 'other other',
  },
  {
    name: 'a replacement',
    files: API,
    config: (pack) => ({ plugins: [new pack.NormalModuleReplacementPlugin(/api\.js$/, './other.js')] }),
    prints: 'other other',
  },
  {
    name: "a plugin's own replacement",
    files: API,
    config: () => {
      const redirect = (data) => void (data.request = data.request.replace('./api', './other'));
      const apply = ({ hooks }) =>
        hooks.normalModuleFactory.tap('x', (it) => it.hooks.beforeResolve.tap('x', redirect));
      return { plugins: [{ apply }] };
    },
    prints: 'other other',
  },
  ...Object.entries({
    table: { './api.js': EXTERNAL },
    function: ({ request }, done) => done(null, request === './api.js' ? EXTERNAL : undefined),
  }).map(([kind, externals]) => ({
    name: `a plugin's ${kind} of externals`,
    files: API,
    config: (pack) => ({ plugins: [new pack.ExternalsPlugin('var', externals)] }),
    prints: 'other other',
  })),
  {
    name: 'an external behind thread-loader',
    files: API,
    config: () => ({ ...rules(scripts(THREADS, BABEL)), externals: { './api.js': EXTERNAL } }),
    prints: 'other other',
    staysInFile: true,
    hosts: /^webpack$|@rspack/,
  },

  sharing('a shared package', 'config', (pack) => v1(pack, { shared: { config: SINGLETON } })),
  sharing('a shared prefix', 'config/api.js', (pack) => v1(pack, { shared: { 'config/': SINGLETON } })),
  sharing('a shared file', './config/api.js', (pack) =>
    v1(pack, { shared: { './config/api': { ...SINGLETON, shareKey: 'config' } } }),
  ),
  sharing(
    'ConsumeSharedPlugin',
    'config',
    ({ sharing: { ConsumeSharedPlugin } }) => new ConsumeSharedPlugin({ consumes: { config: SINGLETON } }),
  ),
  sharing('a remote', 'config/api.js', (pack) => v1(pack, { remoteType: 'var', remotes: { config: 'shell' } })),
  sharing(
    'federation 1.5',
    'config',
    ({ container }) => new container.ModuleFederationPlugin({ name: 'app', shared: { config: SINGLETON } }),
    { hosts: /@rspack/ },
  ),
  sharing(
    'enhanced federation',
    'config',
    (pack, { load }) => {
      const { ModuleFederationPlugin } = load(
        `@module-federation/enhanced/${pack.rspackVersion ? 'rspack' : 'webpack'}`,
      );
      return new ModuleFederationPlugin({ name: 'app', dts: false, manifest: false, shared: { config: SINGLETON } });
    },
    { hosts: /^webpack$|@rspack/ },
  ),

  {
    name: "Rspack's transformImport",
    files: { ...kit('whole', 'part'), 'main.js': "import { tag } from 'kit';\nconsole.log(tag('a'));" },
    config: (pack) => splittingKit(/\.js$/, pack),
    prints: 'part a',
    ...WITH_KIT,
  },
  adding('with transformImport for the source alone', 'kit', (pack) => splittingKit(/tagged\.js$/, pack), {
    files: kit('app', 'lib'),
    ...WITH_KIT,
  }),
  adding('with transformImport for the importer alone', 'kit', (pack) => splittingKit(/main\.js$/, pack), {
    files: { ...kit('lib', 'app'), 'kit/index.js': "export const tag = (text) => 'lib ' + text;" },
    ...WITH_KIT,
  }),

  adding('under a rule with its own alias', 'tag', (_, { at }) => ({
    ...rules({ include: at('lib'), resolve: { alias: { tag: at('lib/tag.js') } } }),
    resolve: { alias: { tag: at('tag.js') } },
  })),
  adding(
    'under a rule for one file of a folder',
    'tag',
    (_, { at }) => ({
      ...rules({ test: /tagged\.js$/, resolve: { alias: { tag: at('lib/tag.js') } } }),
      resolve: { alias: { tag: at('tag.js') } },
    }),
    {
      files: {
        'main.js': "import './lib/use.js';",
        'lib/use.js': "import { tagged } from './tagged.js';\nconsole.log(tagged('a'));",
      },
    },
  ),
  adding('in an .mjs file', './tag', () => ({}), {
    files: {
      'main.js': "import './use.mjs';",
      'use.mjs': "import { tagged } from './lib/tagged.js';\nconsole.log(tagged('a'));",
    },
  }),
  adding(
    'in a package of type module',
    './tag',
    (_, { at }) => rules({ include: at('lib'), resolve: { fullySpecified: false } }),
    {
      files: { 'package.json': '{ "type": "module" }', 'dist/package.json': '{}' },
    },
  ),
  adding('from another layer', './tag.js', (_, { at }) => ({
    ...rules(
      { test: /tagged\.js$/, layer: 'lib' },
      {
        issuerLayer: 'lib',
        test: /tag\.js$/,
        loader: 'string-replace-loader',
        options: { search: 'app', replace: 'lib' },
      },
    ),
    resolve: { alias: { './tag.js': at('tag.js') } },
    experiments: { layers: true },
  })),
  adding('with a loader for its issuer', '../tag.js', () =>
    rules({
      issuer: /tagged\.js$/,
      test: /tag\.js$/,
      loader: 'string-replace-loader',
      options: { search: 'app', replace: 'lib' },
    }),
  ),
];

module.exports = { CASES, COMMON };
