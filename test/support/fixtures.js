// A fixture is a folder fixtures/<group>/<name>/ with input.*, output.* and perhaps options.json, which adds to its
// group's. The options are the preset's, with `sourceType` and `skips`, the codes that are expected in source order.
// A `profile` is in the fixture's folder, and is recorded whenever the output is written.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { run } = require('./run');

const ROOT = path.join(__dirname, '..', '..');
const FIXTURES = path.join(ROOT, 'fixtures');
const RUNTIME = fs.readFileSync(require.resolve('babel-plugin-nofn/runtime'), 'utf8');

const folders = (parent) => fs.readdirSync(parent, { withFileTypes: true }).filter((entry) => entry.isDirectory());

function readOptions(folder) {
  const file = path.join(folder, 'options.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {};
}

function listFixtures() {
  return folders(FIXTURES).flatMap(({ name: group }) =>
    folders(path.join(FIXTURES, group)).flatMap(({ name }) => {
      const folder = path.join(FIXTURES, group, name);
      const input = fs.readdirSync(folder).find((file) => file.startsWith('input.'));
      if (!input) return [];
      const {
        sourceType = 'unambiguous',
        skips = [],
        ...options
      } = { consts: false, ...readOptions(path.dirname(folder)), ...readOptions(folder) };
      if (options.profile) options.profile = path.join(folder, options.profile);
      const [inputFile, outputFile] = [input, input.replace('input', 'output')].map((file) => path.join(folder, file));
      return {
        name: `${group}/${name}`,
        inputFile,
        outputFile,
        input: fs.readFileSync(inputFile, 'utf8'),
        sourceType,
        skips,
        options,
      };
    }),
  );
}

/** Babel's options for a fixture, without the preset. */
function babelOptions({ inputFile, sourceType }) {
  const plugins = [/\.tsx?$/.test(inputFile) && 'typescript', inputFile.endsWith('x') && 'jsx'].filter(Boolean);
  return { filename: inputFile, sourceType, configFile: false, babelrc: false, parserOpts: { plugins } };
}

function compileFixture(babel, fixture, options = {}) {
  return babel.transformSync(fixture.input, {
    ...babelOptions(fixture),
    ...options,
    presets: [[require(ROOT), { ...fixture.options }]],
  });
}

/** Makes TypeScript, JSX and modules runnable, always with the checkout's own Babel. */
function lower(code, { inputFile, sourceType }) {
  if (inputFile.endsWith('.js') && !/^(import|export) /m.test(code)) return code;
  const presets = [
    ['@babel/preset-env', { targets: { node: 'current' } }],
    '@babel/preset-typescript',
    '@babel/preset-react',
  ];
  const options = { filename: inputFile, sourceType, cwd: ROOT, configFile: false, babelrc: false, presets };
  return require('@babel/core').transformSync(code, options).code;
}

/** What `code`, the fixture's input or an output for it, logs. Only uncompiled code gets the global `nofn`. */
function runFixture(fixture, code, { withGlobalNofn = false } = {}) {
  const prelude = `
    var exports = {};
    var React = { Fragment: 'fragment', createElement: (type, props, ...children) => ({ type, props, children }) };
    var require = (() => {
      const module = { exports: {} };
      ${RUNTIME}
      return (name) => (/runtime$|^nofn-lib$/.test(name) ? module.exports : (log('require', name), { name }));
    })();
    ${withGlobalNofn ? "globalThis.nofn = require('nofn-lib').default;" : ''}`;
  return run(lower(code, fixture), prelude);
}

/** The profile of one run of the fixture. */
function recordFixture(babel, fixture) {
  const realm = vm.createContext({ log() {}, exports: {} });
  process.env.BABEL_INLINE = 'record';
  try {
    vm.runInContext(lower(compileFixture(babel, fixture).code, fixture), realm);
  } finally {
    delete process.env.BABEL_INLINE;
  }
  return realm.inlineProfile();
}

module.exports = { babelOptions, compileFixture, listFixtures, recordFixture, runFixture };
