module.exports = function standardise(samples) {
  const count = samples.length;
  let total = 0;
  for (let i = 0; i < count; i++) total += samples[i];
  const mean = total / count;
  const deviations = new Array(count);
  for (let i = 0; i < count; i++) deviations[i] = samples[i] - mean;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const deviation = deviations[i];
    squares += deviation * deviation;
  }
  const spread = Math.sqrt(squares / count);
  const scores = new Array(count);
  for (let i = 0; i < count; i++) scores[i] = deviations[i] / spread;
  return scores;
};
