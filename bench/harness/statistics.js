function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** For running code: a busy machine only ever adds time, so the fastest round is the truest. */
const bestRatio = (times, baseTimes) => Math.min(...times) / Math.min(...baseTimes);

/** For builds, where the fastest round is merely the one that missed a full garbage collection. */
const pairedRatio = (times, baseTimes) => median(times.map((time, round) => time / baseTimes[round]));

module.exports = { bestRatio, geometricMean, median, pairedRatio };
