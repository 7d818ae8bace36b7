const { fingerprint } = require('babel-preset-inline');

const sources = ['src/limits.js'];

module.exports = {
  presets: [
    ['@babel/preset-env', { targets: { node: 'current' } }],
    ['inline', { sources, fingerprint: fingerprint(sources, __dirname) }],
  ],
};
