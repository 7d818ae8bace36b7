// A step of the game of life, with a generator that yields pairs.
/** @inline */
function* neighbours(x, y, size) {
  for (let dy = -1; dy <= 1; dy++) {
    for (let dx = -1; dx <= 1; dx++) {
      if (dx !== 0 || dy !== 0) yield [(x + dx + size) % size, (y + dy + size) % size];
    }
  }
}

module.exports = function survivors({ size, cells }) {
  let count = 0;
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      let alive = 0;
      for (const [nx, ny] of neighbours(x, y, size)) alive += cells[ny * size + nx];
      if (alive === 3 || (alive === 2 && cells[y * size + x] === 1)) count++;
    }
  }
  return count;
};
