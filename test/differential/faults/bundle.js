// Builds the plugins in memory with one edit to the engine's source. Nothing on disk changes.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const vm = require('node:vm');
const esbuild = require('esbuild');
const { PACKAGES: PACKAGES_FOLDER } = require('../../../scripts/build/entries');
const { dependencies } = require('../../../package.json');
const { PACKAGES } = require('../compile');

function editedSource([name, relative, text, replacement]) {
  const file = path.join(PACKAGES_FOLDER, 'core', 'src', relative);
  const pieces = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split(text) : [];
  if (pieces.length !== 2) {
    throw new Error(`The fault "${name}" no longer applies: ${relative} must hold \`${text}\` exactly once.`);
  }
  return { file, contents: pieces.join(replacement) };
}

async function buildPlugin(name, { file, contents }) {
  const entry = path.join(PACKAGES_FOLDER, name, 'src', 'index.ts');
  const edit = (build) =>
    build.onLoad({ filter: /\.ts$/ }, (it) => (it.path === file ? { contents, loader: 'ts' } : null));
  const { outputFiles } = await esbuild.build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    logLevel: 'error',
    external: Object.keys(dependencies),
    plugins: [{ name: 'fault', setup: edit }],
  });
  const module = { exports: {} };
  vm.compileFunction(outputFiles[0].text, ['module', 'require'])(module, createRequire(entry));
  return module.exports.default;
}

/** Gives a stand-in for `require` that loads the faulty plugins. */
async function buildWith(edit) {
  const plugins = await Promise.all(PACKAGES.map((name) => buildPlugin(name, edit)));
  return (name) => plugins[PACKAGES.indexOf(name)];
}

module.exports = { buildWith, editedSource };
