module.exports = function survivors({ size, cells }) {
  let count = 0;
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      let alive = 0;
      for (let dy = -1; dy <= 1; dy++) {
        const row = ((y + dy + size) % size) * size;
        for (let dx = -1; dx <= 1; dx++) {
          if (dx !== 0 || dy !== 0) alive += cells[row + ((x + dx + size) % size)];
        }
      }
      if (alive === 3 || (alive === 2 && cells[y * size + x] === 1)) count++;
    }
  }
  return count;
};
