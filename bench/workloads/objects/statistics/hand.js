function summarise(samples) {
  let low = Infinity;
  let high = -Infinity;
  let sum = 0;
  for (let i = 0, count = samples.length; i < count; i++) {
    const x = samples[i];
    if (x < low) low = x;
    if (x > high) high = x;
    sum += x;
  }
  return { low, high, sum };
}

module.exports = ({ series }) => series.map(summarise);
