// A reduction whose accumulator is a new object in each round.
const nofn = require('babel-plugin-nofn/runtime');

function summarise(samples: number[]) {
  return nofn.reduce(
    samples,
    (so, x) => ({ low: x < so.low ? x : so.low, high: x > so.high ? x : so.high, sum: so.sum + x }),
    { low: Infinity, high: -Infinity, sum: 0 },
  );
}

module.exports = ({ series }) => series.map(summarise);
