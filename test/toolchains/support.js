const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { after } = require('node:test');
const babel = require('@babel/core');

const fromCheckout = createRequire(path.join(__dirname, '..', '..', 'package.json'));
const preset = fromCheckout('babel-preset-inline');

const input = (name) => fs.readFileSync(path.join(__dirname, 'inputs', name), 'utf8');
const asPreset =
  (...plugins) =>
  () => ({ plugins });

/** Runs presets in the order given, which is the reverse of a config's. */
function transform(code, presets, options = {}) {
  const { filename = 'main.jsx' } = options;
  const plugins = [/\.tsx?$/.test(filename) && 'typescript', filename.endsWith('x') && 'jsx'].filter(Boolean);
  const base = { cwd: __dirname, configFile: false, babelrc: false, parserOpts: { plugins } };
  return babel.transformSync(code, { ...base, ...options, filename, presets: presets.toReversed() });
}

/** For `describe`: each gives the list of presets, with ours on one side of `other`. */
const ORDERS = Object.entries({
  'with the preset first': (other, options = {}) => [[preset, options], other],
  'with the preset last': (other, options = {}) => [other, [preset, options]],
});

const skipsOf = ({ metadata }) => metadata.inlining.flatMap(({ code }) => code ?? []);

/** Runs a module as CommonJS, and gives its exports. `modules` answer before the installed packages. */
function load(code, { modules = {}, globals = {} } = {}) {
  const options = { format: 'cjs', loader: 'jsx', jsx: 'automatic' };
  const script = fromCheckout('esbuild').transformSync(code, options).code;
  const module = { exports: {} };
  const find = (name) => modules[name] ?? (name.startsWith('babel-preset-inline') ? fromCheckout : require)(name);
  const scope = { module, exports: module.exports, require: find, ...globals };
  require('node:vm').compileFunction(script, Object.keys(scope))(...Object.values(scope));
  return module.exports;
}

const folders = [];
after(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A throw-away project that can import the preset and the packages installed here. */
function project(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'toolchain-')));
  folders.push(root);
  fs.symlinkSync(path.join(__dirname, 'node_modules'), path.join(root, 'node_modules'), 'junction');
  const folder = path.join(root, 'app');
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  fs.symlinkSync(
    path.join(__dirname, '..', '..'),
    path.join(folder, 'node_modules', 'babel-preset-inline'),
    'junction',
  );
  for (const [name, text] of Object.entries(files))
    fs.writeFileSync(path.join(folder, name), typeof text === 'string' ? text : JSON.stringify(text));
  return folder;
}

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

module.exports = { ORDERS, asPreset, fromCheckout, input, load, node, preset, project, skipsOf, transform };
