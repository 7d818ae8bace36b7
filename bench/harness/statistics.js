function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** For running code: a busy machine only ever adds time, so the fastest round is the truest. */
const bestRatio = (times, baseTimes) => Math.min(...times) / Math.min(...baseTimes);

/**
 * For builds, where the fastest round is merely the one that missed a full garbage collection.
 * The order flips each round and decides who pays for it, so two rounds make one sample.
 */
function pairedRatio(times, baseTimes) {
  const byTwos = (list) => list.flatMap((time, round) => (round % 2 === 0 ? time + (list[round + 1] ?? 0) : []));
  const base = byTwos(baseTimes);
  return median(byTwos(times).map((time, index) => time / base[index]));
}

module.exports = { bestRatio, geometricMean, median, pairedRatio };
