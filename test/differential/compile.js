// Compiles a program with our plugins, other presets or both, in one Babel pass.
const path = require('node:path');
const { transformSync } = require('@babel/core');

const PACKAGES = ['babel-plugin-inline-consts', 'babel-plugin-nofn', 'babel-plugin-inline-functions'];

const eitherOrder = (setup) => [setup, { ...setup, isReversed: true }];

/** Gives a stand-in for `require` that loads the plugins as built in another checkout. */
const loaderOf = (checkout) => (name) => require(path.resolve(checkout, 'packages', name));

/** `load` gives a plugin by its package name. */
function createPreset(load = require) {
  const [consts, nofn, functions] = PACKAGES.map((name) => load(name));
  return (_, { auto, assume, isReversed, profile }) => {
    const plugins = [
      [consts, { onSkip: 'ignore', define: { __DEV__: false } }],
      [nofn, { onSkip: 'ignore' }],
      [functions, { onSkip: 'ignore', auto, assume, ...(profile && { profile, maxSize: 100_000 }) }],
    ];
    return { plugins: isReversed ? plugins.reverse() : plugins };
  };
}

/** Babel runs presets from last to first, so `ours` goes before `others` unless the setup is reversed. */
function compile({ source, setup, auto }, { ours, others = [], ...options }) {
  const { assume, isReversed, sourceType, filename, profile } = setup;
  const own = ours ? [[ours, { auto, assume, isReversed, profile }]] : [];
  return transformSync(source, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType,
    filename,
    presets: isReversed ? [...own, ...others] : [...others, ...own],
    ...options,
  }).code;
}

module.exports = { PACKAGES, compile, createPreset, eitherOrder, loaderOf };
