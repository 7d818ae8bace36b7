const { withInline } = require('babel-preset-inline/next');

module.exports = withInline({ outputFileTracing: false, experimental: { cpus: 1 } });
