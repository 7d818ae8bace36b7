const { loadSource } = require('../../scripts/load-source');

const { estimate, median, roundRatios } = loadSource('packages/preset/src/cli/measure/statistics.ts');

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** For running code: a busy machine only ever adds time, so the fastest round is the truest. */
const bestRatio = (times, baseTimes) => Math.min(...times) / Math.min(...baseTimes);

/**
 * For builds, where the fastest round is merely the one that missed a full garbage collection.
 * The order flips each round and decides who pays for it, so two rounds make one sample.
 */
const pairedRatio = (times, baseTimes) => median(roundRatios(times, baseTimes));

module.exports = { bestRatio, estimate, geometricMean, median, pairedRatio };
