// Array methods over numbers, with helpers that have no mark.
const square = (n) => n * n;
const sum = (numbers) => numbers.reduce((total, n) => total + n, 0);
const mean = (numbers) => sum(numbers) / numbers.length;

/** @flatten */
function variance({ samples }) {
  const middle = mean(samples);
  return samples.map((n) => square(n - middle)).reduce((total, n) => total + n, 0) / samples.length;
}

module.exports = variance;
