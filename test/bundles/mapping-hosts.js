// Each host builds `src/main.js` of a project into `out`, with a source map, and with us if it is given options.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { writeFiles } = require('../support/folders');
const { fromCheckout, metroConfig, pluginsFor, runWebpack } = require('./hosts');

const entryOf = (folder) => path.join(folder, 'src/main.js');

function babel(folder, out, options) {
  for (const name of globSync(['src/**/*.js', 'node_modules/kit/*'], { cwd: folder })) {
    const [from, to] = [folder, out].map((base) => path.join(base, name));
    if (name.endsWith('.json')) fs.cpSync(from, to);
    else {
      const { code } = require('@babel/core').transformFileSync(from, {
        cwd: folder,
        presets: options ? [[fromCheckout('babel-preset-inline'), options]] : [],
        sourceMaps: 'inline',
        // As Babel's command sets it.
        sourceFileName: path.relative(path.dirname(to), from),
      });
      writeFiles(out, { [name]: code });
    }
  }
  return { file: entryOf(out) };
}

const esbuild = (sourcemap) => async (folder, out, options) => {
  const outfile = path.join(out, 'main.js');
  const plugins = pluginsFor('esbuild', options);
  const settings = { absWorkingDir: folder, entryPoints: [entryOf(folder)], bundle: true, format: 'esm' };
  await require('esbuild').build({ ...settings, outfile, sourcemap, plugins, logLevel: 'error' });
  return { file: outfile };
};

const rollupLike = (host, output) => async (folder, out, options) => {
  const kit = {
    name: 'kit',
    resolveId: (id) => (id === 'kit' ? path.join(folder, 'node_modules/kit/index.js') : null),
  };
  // The globs of `sources` start in the working directory.
  process.chdir(folder);
  const bundle = await (
    await import(host)
  )[host]({ input: entryOf(folder), plugins: [pluginsFor(host, options), kit] });
  await bundle.write({ dir: out, ...output });
  process.chdir(__dirname);
  return { file: path.join(out, 'main.js') };
};

async function vite(folder, out, options, earlier = []) {
  const { build } = await import('vite');
  await build({
    root: folder,
    configFile: false,
    logLevel: 'error',
    plugins: [...earlier, ...pluginsFor('vite', options)],
    ssr: { noExternal: true },
    build: { ssr: entryOf(folder), outDir: out, sourcemap: true },
  });
  return { file: path.join(out, 'main.js') };
}

async function webpack(folder, out, options) {
  await runWebpack({
    mode: 'production',
    context: folder,
    entry: entryOf(folder),
    target: 'node20',
    devtool: 'source-map',
    optimization: { minimize: false },
    output: { path: out, filename: 'main.cjs' },
    plugins: pluginsFor('webpack', options),
  });
  return { file: path.join(out, 'main.cjs') };
}

const HERMES = path.join(
  path.dirname(require.resolve('hermes-engine-cli/package.json')),
  { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' }[process.platform],
  'hermes',
);

/** As a release of a React Native app: bytecode, whose map is composed with Metro's and read by metro-symbolicate. */
function underHermes(file) {
  const run = (command, args, input) => execFileSync(command, args, { encoding: 'utf8', input });
  const read = (name) => JSON.parse(fs.readFileSync(name, 'utf8'));
  run(HERMES, ['-O', '-w', '-emit-binary', '-output-source-map', '-out', `${file}.hbc`, file]);
  const composed = require('metro-source-map').composeSourceMaps([read(`${file}.map`), read(`${file}.hbc.map`)]);
  fs.writeFileSync(`${file}.composed.map`, JSON.stringify(composed));
  // The form in which React Native logs a frame.
  const frames = JSON.parse(run(HERMES, [`${file}.hbc`])).map(
    (stack) => /at \S+ \(address at .*?(:\d+:\d+)\)/.exec(stack)[1],
  );
  const input = frames.map((position) => `frame@main.hbc${position}\n`).join('');
  const lines = run(process.execPath, [require.resolve('metro-symbolicate'), `${file}.composed.map`], input);
  const asNodeFrame = (line) => line.replace(/^(.*):(\d+):(.*)$/, '  at $3 ($1:$2:0)');
  return JSON.stringify(lines.trim().split('\n').map(asNodeFrame));
}

const metro = (minify) => async (folder, out, options) => {
  const file = path.join(out, 'main.js');
  // The adapter looks for Metro above the project.
  const link = path.join(folder, '../node_modules');
  if (!fs.existsSync(link)) fs.symlinkSync(path.join(__dirname, 'node_modules'), link);
  const config = metroConfig(folder, options, { inlineRequires: true });
  const settings = { entry: entryOf(folder), platform: 'android', dev: false, minify, sourceMap: true };
  const { code, map } = await require('metro').runBuild(config, settings);
  writeFiles(out, { 'main.js': code, 'main.js.map': map });
  // React Native does not minify for Hermes.
  return { file, run: minify ? undefined : underHermes };
};

const MAPPING_HOSTS = {
  Babel: babel,
  esbuild: esbuild(true),
  'esbuild with an inline map': esbuild('inline'),
  Rollup: rollupLike('rollup', { sourcemap: true }),
  'Rollup with an inline map and other paths': rollupLike('rollup', {
    sourcemap: 'inline',
    sourcemapPathTransform: (source) => `app:///${source.replaceAll('../', '')}`,
  }),
  Rolldown: rollupLike('rolldown', { sourcemap: true }),
  'Rolldown with an inline map': rollupLike('rolldown', { sourcemap: 'inline' }),
  Vite: vite,
  webpack,
  Metro: metro(false),
  'Metro with its minifier': metro(true),
};

module.exports = { HERMES, MAPPING_HOSTS };
