const { transformSync } = require('@babel/core');

/** Babel with these plugins and no config file. */
const babel = (code, plugins, filename = 'input.js') =>
  transformSync(code, { plugins, filename, sourceType: 'script', configFile: false, babelrc: false, compact: false });

/** A skipped call is counted and reported, where it would otherwise end the run. */
const ourPlugins = (functionOptions) => [
  [require.resolve('babel-plugin-nofn'), { onSkip: 'ignore' }],
  [require.resolve('babel-plugin-inline-functions'), { onSkip: 'ignore', ...functionOptions }],
];

function compile(source, functionOptions) {
  const { code, metadata } = babel(source, ourPlugins(functionOptions));
  const decisions = metadata.inlining ?? [];
  const skipped = decisions.filter(({ status }) => status === 'skipped');
  return { code, inlined: decisions.length - skipped.length, skipped };
}

module.exports = { babel, compile, ourPlugins };
