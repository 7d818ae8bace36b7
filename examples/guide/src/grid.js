export class Grid {
  constructor(size, value) {
    this.size = size;
    this.cells = new Int32Array(size * size).fill(value);
  }

  has(x, y) {
    return x >= 0 && y >= 0 && x < this.size && y < this.size;
  }

  get(x, y) {
    return this.cells[y * this.size + x];
  }

  set(x, y, value) {
    this.cells[y * this.size + x] = value;
  }
}

export function* neighbours(x, y) {
  for (let dy = -1; dy <= 1; dy++) {
    for (let dx = -1; dx <= 1; dx++) {
      if (dx !== 0 || dy !== 0) yield { x: x + dx, y: y + dy };
    }
  }
}
