const path = require('node:path');
const babel = require('@babel/core');

const PRESET = require.resolve('babel-preset-inline');

/** Compiles a file of the project in `root`: under the preset if there are `options`, and as its extension asks. */
function compileFile(root, name, options, babelOptions = {}) {
  return babel.transformFileSync(path.join(root, name), {
    cwd: root,
    configFile: false,
    babelrc: false,
    presets: [
      /\.tsx?$/.test(name) && require.resolve('@babel/preset-typescript'),
      name.endsWith('x') && [require.resolve('@babel/preset-react'), { runtime: 'classic', pure: false }],
      options && [PRESET, options],
    ].filter(Boolean),
    ...babelOptions,
  });
}

module.exports = { PRESET, compileFile };
