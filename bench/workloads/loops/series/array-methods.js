module.exports = function standardise(samples) {
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const deviations = samples.map((sample) => sample - mean);
  const squares = deviations.reduce((sum, deviation) => sum + deviation * deviation, 0);
  const spread = Math.sqrt(squares / samples.length);
  return deviations.map((deviation) => deviation / spread);
};
