const SOURCE = /[\\/]packages[\\/][^\\/]+[\\/]src[\\/].+\.ts$/;

// Lets tests import the TypeScript source. Every other file in the checkout is left to its own config.
module.exports = {
  overrides: [
    {
      // Given the bare pattern, Babel would refuse code that comes without a file name.
      test: (filename = '') => SOURCE.test(filename),
      presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
    },
  ],
};
