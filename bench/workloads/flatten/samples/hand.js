module.exports = function variance({ samples }) {
  const count = samples.length;
  let total = 0;
  for (let i = 0; i < count; i++) total += samples[i];
  const middle = total / count;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const offset = samples[i] - middle;
    squares += offset * offset;
  }
  return squares / count;
};
