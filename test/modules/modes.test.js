// React Native's and Expo's presets leave a module in sloppy mode, and with it whatever they lower of a class.
const fs = require('node:fs');
const path = require('node:path');
const { runInNewContext } = require('node:vm');
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const FOLDER = path.join(__dirname, 'modes');
const FILES = Object.fromEntries(
  fs.readdirSync(FOLDER).map((name) => [name, fs.readFileSync(path.join(FOLDER, name), 'utf8')]),
);

const plugin = (name) => require.resolve(`@babel/plugin-transform-${name}`);
const SLOPPY = [plugin('modules-commonjs'), { strictMode: false }];
const TOOLCHAINS = {
  'classes kept': [SLOPPY],
  'private methods lowered': [SLOPPY, plugin('private-methods')],
  'fields lowered': [SLOPPY, plugin('private-methods'), plugin('class-properties')],
  'classes lowered': [SLOPPY, plugin('private-methods'), plugin('class-properties'), plugin('classes')],
  'strict modules': [plugin('modules-commonjs'), plugin('private-methods')],
};

function build(plugins, options) {
  const root = makeFolder({ 'package.json': {}, ...FILES });
  const lines = [];
  const results = {};
  const load = (name) => {
    if (name.endsWith('/runtime')) return require(name);
    const exports = {};
    results[name] = compileFile(root, name, options && { sources: ['*.js'], ...options }, { plugins });
    runInNewContext(results[name].code, { exports, require: load, log: (...words) => lines.push(words.join(': ')) });
    return exports;
  };
  load('./main.js');
  return { lines, ...results['./main.js'] };
}

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

describe.each(Object.entries(TOOLCHAINS).slice(0, -1))('with %s', (_, plugins) => {
  test.each([{ onSkip: 'error' }, { functions: { auto: true } }])('%j does the same, and only warns', (options) => {
    const { lines } = build(plugins);
    expect(lines).toEqual(expect.arrayContaining(['callback: object', 'strict file: TypeError', 'arguments: 2']));
    expect(build(plugins, options).lines).toEqual(lines);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('[STRICTNESS] `strictSet`'));
  });
});

/** The probes in which a call stays. */
function skippedProbes(plugins) {
  const lines = FILES['main.js'].split('\n');
  const skips = build(plugins, {}).metadata.inlining.filter(
    ({ status, optional }) => status === 'skipped' && !optional,
  );
  return skips.map(({ line }) => /probe\('(.*?)'|#\w+/.exec(lines[line - 1])).map(([all, name]) => name ?? all);
}

test('a call stays only where the modes differ and that shows', () => {
  const always = ['strict function', 'strict file', 'strict caller', 'helper', 'arguments', 'block function'];
  expect(skippedProbes(TOOLCHAINS['classes lowered'])).toEqual([
    '#hiddenStrict',
    'strict, in a class',
    'imported strict, in a class',
    ...always,
    'class in a body',
  ]);
  expect(skippedProbes(TOOLCHAINS['classes kept'])).toEqual([
    'field',
    'static field',
    '#hidden',
    'own, in a class',
    'imported, in a class',
    ...always,
  ]);
});

test("where Babel adds 'use strict', nothing stays", () => {
  expect(skippedProbes(TOOLCHAINS['strict modules'])).toEqual([]);
  expect(build(TOOLCHAINS['strict modules'], {}).lines).toEqual(build(TOOLCHAINS['strict modules']).lines);
});
