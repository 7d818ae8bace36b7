const babel = require('@babel/core');
const preset = require('../..');

/** Compiles with the preset and no config file. */
function compile(code, options = {}, babelOptions = {}) {
  return babel.transformSync(code, {
    configFile: false,
    babelrc: false,
    sourceType: 'unambiguous',
    presets: [[preset, options]],
    ...babelOptions,
  });
}

/** The error that `action` throws. */
function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

module.exports = { compile, errorOf };
