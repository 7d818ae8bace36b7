// Lets tests import the TypeScript source. Every other file in the checkout is left to its own config.
module.exports = {
  overrides: [
    {
      test: /[\\/]packages[\\/][^\\/]+[\\/]src[\\/].+\.ts$/,
      presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
    },
  ],
};
