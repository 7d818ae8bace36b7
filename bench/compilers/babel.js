const { transformSync } = require('@babel/core');

const TYPESCRIPT = [require.resolve('@babel/preset-typescript'), { allowDeclareFields: true }];

/** Babel with these plugins and no config file. It strips the types of a TypeScript file. */
const babel = (code, plugins, filename = 'input.js') =>
  transformSync(code, {
    plugins,
    presets: filename.endsWith('.ts') ? [TYPESCRIPT] : [],
    filename,
    sourceType: 'script',
    configFile: false,
    babelrc: false,
    compact: false,
  });

/** A skipped call is counted and reported, where it would otherwise end the run. */
const ourPlugins = (functionOptions) => [
  [require.resolve('babel-plugin-nofn'), { onSkip: 'ignore' }],
  [require.resolve('babel-plugin-inline-functions'), { onSkip: 'ignore', ...functionOptions }],
];

function compile(source, functionOptions, filename) {
  const { code, metadata } = babel(source, ourPlugins(functionOptions), filename);
  const decisions = metadata.inlining ?? [];
  const skipped = decisions.filter(({ status }) => status === 'skipped');
  return { code, inlined: decisions.length - skipped.length, skipped };
}

module.exports = { babel, compile, ourPlugins };
