// Maps and folds over an array of doubles.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function standardise(samples) {
  const mean = nofn.sum(samples) / samples.length;
  const deviations = nofn.map(samples, (sample) => sample - mean);
  const squares = nofn.reduce(deviations, (sum, deviation) => sum + deviation * deviation, 0);
  const spread = Math.sqrt(squares / samples.length);
  return nofn.map(deviations, (deviation) => deviation / spread);
};
