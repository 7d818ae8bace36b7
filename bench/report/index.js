// Each reporter turns its suite's results into named blocks of Markdown.
const REPORTERS = {
  workloads: require('./workloads'),
  shapes: require('./shapes'),
  auto: require('./auto'),
  build: require('./build'),
};

module.exports = (suite, entries) => REPORTERS[suite](entries);
