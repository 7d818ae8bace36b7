const { map, reduce } = require('inline-loops.macro');

const sumOf = (samples) => reduce(samples, (sum, sample) => sum + sample, 0);
const shifted = (samples, mean) => map(samples, (sample) => sample - mean);
const sumOfSquares = (deviations) => reduce(deviations, (sum, deviation) => sum + deviation * deviation, 0);
const divided = (deviations, spread) => map(deviations, (deviation) => deviation / spread);

module.exports = function standardise(samples) {
  const deviations = shifted(samples, sumOf(samples) / samples.length);
  return divided(deviations, Math.sqrt(sumOfSquares(deviations) / samples.length));
};
