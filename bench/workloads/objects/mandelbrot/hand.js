module.exports = function escapeTimes({ size, limit }) {
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const cRe = (column / size) * 3 - 2;
      const cIm = (row / size) * 2 - 1;
      let re = 0;
      let im = 0;
      let steps = 0;
      while (steps < limit && re * re + im * im < 4) {
        const next = re * re - im * im + cRe;
        im = 2 * re * im + cIm;
        re = next;
        steps++;
      }
      total += steps;
    }
  }
  return total;
};
