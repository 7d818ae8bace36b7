const { transformSync } = require('@babel/core');

/** Compiles a script with both plugins, and fails on any call that is left. */
function compile(source) {
  const plugins = ['babel-plugin-nofn', 'babel-plugin-inline-functions'].map((name) => [
    require(name),
    { onSkip: 'error' },
  ]);
  return transformSync(source, { plugins, sourceType: 'script', configFile: false, babelrc: false }).code;
}

module.exports = { compile };
