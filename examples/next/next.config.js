const { withInline } = require('babel-preset-inline/next');

module.exports = withInline({ reactCompiler: true, experimental: { cpus: 1 } });
