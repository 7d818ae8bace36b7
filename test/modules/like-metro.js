// Runs a project as Metro's bundle would: as CommonJS modules, which its own plugin may have load on first use.
const path = require('node:path');
const { inspect } = require('node:util');
const { runInNewContext } = require('node:vm');
const { transformSync } = require('@babel/core');
const { fingerprint } = require('babel-preset-inline');
const { inlineRequiresPlugin } = require('metro-transform-plugins');
const { compileFile } = require('./project');

const COMMON_JS = [require.resolve('@babel/preset-env'), { modules: 'cjs', targets: { node: 'current' } }];

const transform = (code, options) => transformSync(code, { configFile: false, babelrc: false, ...options }).code;

/** Gives a function that compiles a file of the project with `auto`, as a release build does. */
function releaseCompiler(root, babelOptions) {
  const options = { sources: ['**/*.js'], functions: { auto: true }, consts: false };
  runInNewContext('fingerprint(sources, root)', { fingerprint, ...options, root }, path.join(root, 'metro.config.js'));
  return (name) =>
    compileFile(root, name, options, { caller: { name: 'metro' }, envName: 'production', ...babelOptions }).code;
}

/** Gives what the program logged, and how often it called `require`. `files` has the code under each absolute path. */
function runLikeMetro(entry, files, { inlineRequires }) {
  const lines = [];
  const log = (...values) => void lines.push(values.map((value) => inspect(value)).join(' '));
  const modules = new Map();
  let requires = 0;
  const load = (file) => {
    requires++;
    if (!modules.has(file)) {
      modules.set(file, {});
      const lowered = transform(files[file], { presets: [COMMON_JS] });
      const code = inlineRequires ? transform(lowered, { plugins: [inlineRequiresPlugin] }) : lowered;
      const require = (specifier) => load(path.resolve(path.dirname(file), specifier));
      runInNewContext(code, { log, require, exports: modules.get(file) });
    }
    return modules.get(file);
  };
  try {
    load(entry);
  } catch (error) {
    lines.push(`throws ${error.name}`);
  }
  return { lines, requires };
}

module.exports = { releaseCompiler, runLikeMetro };
