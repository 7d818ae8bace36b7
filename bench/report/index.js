const { headline, librariesTable } = require('./libraries');

// Each reporter turns its suite's results into named blocks of Markdown.
const REPORTERS = {
  workloads: require('./workloads'),
  shapes: require('./shapes'),
  auto: (libraries) => ({ auto: librariesTable(libraries) }),
  metro: (libraries) => ({ metro: librariesTable(libraries), 'metro-mean': headline(libraries) }),
  programs: require('./programs'),
  build: require('./build'),
  'cross-file': require('./cross-file'),
  adapters: require('./adapters'),
  'async-loop': require('./async-loop'),
};

module.exports = (suite, entries) => REPORTERS[suite](entries);
