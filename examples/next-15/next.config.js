const { withInline } = require('babel-preset-inline/next');

module.exports = withInline({ experimental: { cpus: 1 } });
