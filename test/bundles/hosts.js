// Each host opens for one set of options, or for none, and then builds any project under `root`.
// A build gives the modules of the bundle, its text, and a function that runs it.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const { writeFiles } = require('../support/folders');
const strip = require('./strip');

const fromCheckout = createRequire(path.join(__dirname, '..', '..', 'package.json'));
const pluginsFor = (host, options) => (options ? [fromCheckout(`babel-preset-inline/${host}`).inline(options)] : []);
const DEFINE = { __DEV__: 'false' };

/** For a bundle that is written to `out` as ES modules. */
function written(out, modules) {
  const text = fs.readdirSync(out).map((name) => fs.readFileSync(path.join(out, name), 'utf8'));
  async function run(globals) {
    Object.assign(globalThis, globals);
    await import(pathToFileURL(path.join(out, 'main.js')));
    await globalThis.done;
  }
  return { modules, text: text.join('\n'), run };
}

/** One plugin loads each file, so the route is stripped inside ours. */
function strippingAfter(plugin) {
  const setup = (build) => {
    const onLoad = (filter, load) =>
      build.onLoad(filter, async (module) => {
        const loaded = await load(module);
        if (!strip.ROUTE.test(module.path) || loaded?.errors) return loaded;
        return { ...loaded, contents: strip(loaded?.contents ?? fs.readFileSync(module.path, 'utf8')) };
      });
    return plugin ? plugin.setup({ ...build, onLoad }) : onLoad({ filter: strip.ROUTE }, () => undefined);
  };
  return { ...plugin, name: 'inline', setup };
}

const esbuild = (_root, options) => ({
  async build(folder, out) {
    const { metafile } = await require('esbuild').build({
      absWorkingDir: folder,
      entryPoints: ['main.js'],
      outdir: out,
      bundle: true,
      // Every other project, since its chunks keep some calls from being inlined.
      splitting: Number(path.basename(folder)) % 2 === 1,
      format: 'esm',
      define: DEFINE,
      metafile: true,
      logLevel: 'silent',
      plugins: [strippingAfter(...pluginsFor('esbuild', options))],
    });
    return written(
      out,
      Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
    );
  },
});

const vite = (_root, options) => ({
  async build(folder, out) {
    const stripping = { name: 'strip', transform: (code, id) => (strip.ROUTE.test(id) ? strip(code) : undefined) };
    const { output } = await (
      await import('vite')
    ).build({
      root: folder,
      configFile: false,
      logLevel: 'silent',
      define: DEFINE,
      plugins: [...pluginsFor('vite', options), stripping],
      build: {
        outDir: out,
        assetsDir: '.',
        // Without these two, Vite's own code needs a document.
        modulePreload: false,
        cssCodeSplit: false,
        rolldownOptions: { input: path.join(folder, 'main.js'), output: { entryFileNames: 'main.js' } },
      },
    });
    return written(
      out,
      output.flatMap(({ moduleIds = [] }) => moduleIds),
    );
  },
});

async function runWebpack(config) {
  const compiler = require('webpack')(config);
  const stats = await new Promise((resolve, reject) =>
    compiler.run((error, result) => compiler.close(() => (error ? reject(error) : resolve(result)))),
  );
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  return stats;
}

const webpack = (_root, options) => ({
  async build(folder, out) {
    const pack = require('webpack');
    const stats = await runWebpack({
      mode: 'production',
      context: folder,
      entry: './main.js',
      target: 'node20',
      output: { path: out, module: true, filename: 'main.js', chunkFilename: '[id].js' },
      experiments: { outputModule: true },
      module: {
        rules: [
          { test: strip.ROUTE, loader: require.resolve('./strip') },
          { test: /\.css$/, type: 'asset/resource', sideEffects: true },
        ],
      },
      plugins: [new pack.DefinePlugin(DEFINE), ...pluginsFor('webpack', options)],
    });
    const { chunks, chunkGraph } = stats.compilation;
    const modules = [...chunks].flatMap((chunk) => chunkGraph.getChunkModules(chunk));
    return written(
      out,
      modules.flatMap((module) => module.modules ?? module).flatMap(({ resource }) => resource ?? []),
    );
  },
});

function metroConfig(root, options, transform, cacheStores = []) {
  const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
  const installed = path.join(__dirname, 'node_modules');
  writeFiles(root, {
    'package.json': {},
    'babel.config.js': `module.exports = {
      plugins: [require(${JSON.stringify(require.resolve('./strip'))}).babelPlugin],
      presets: [${JSON.stringify(require.resolve('@react-native/babel-preset'))}],
    };`,
  });
  if (!fs.existsSync(path.join(root, 'node_modules'))) fs.symlinkSync(installed, path.join(root, 'node_modules'));
  const plain = mergeConfig(getDefaultConfig(root), {
    maxWorkers: 1,
    cacheStores,
    reporter: { update() {} },
    watchFolders: [root, ...['metro-runtime', '@babel/runtime'].map((name) => path.join(installed, name))],
    resolver: { useWatchman: false, nodeModulesPaths: [installed] },
    serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
    transformer: { getTransformOptions: async () => ({ transform }) },
  });
  return options ? fromCheckout('babel-preset-inline/metro').withInline(plain, options) : plain;
}

const metro = (transform) => async (root, options) => {
  const server = await require('metro').runMetro(metroConfig(root, options, transform), { watch: false });
  return {
    async build(folder) {
      const { code, map } = await server.build({
        ...server.constructor.DEFAULT_BUNDLE_OPTIONS,
        entryFile: path.join(folder, 'main.js'),
        platform: 'android',
        dev: false,
        minify: false,
        unstable_transformProfile: 'hermes-stable',
      });
      async function run(globals) {
        const realm = vm.createContext(globals);
        vm.runInContext(code, realm);
        await realm.done;
      }
      return { modules: JSON.parse(map).sources, text: code, run };
    },
    close: () => server.end(),
  };
};

/**
 * The text that the client's code leads to, dead branches and all. Minifiers differ in which of that they find dead,
 * and so does one minifier between two shapes of the same code.
 */
async function reachableText(folder) {
  const options = { entryPoints: [path.join(folder, 'main.js')], outdir: folder, bundle: true, write: false };
  const { outputFiles } = await require('esbuild').build({ ...options, plugins: [strippingAfter()] });
  return outputFiles.map(({ text }) => text).join('\n');
}

const HOSTS = {
  esbuild,
  Vite: vite,
  webpack,
  Metro: metro({ inlineRequires: false }),
  'Metro with inlineRequires': metro({ inlineRequires: true }),
};

module.exports = { fromCheckout, HOSTS, metroConfig, pluginsFor, reachableText, runWebpack };
