function fill(queue, seen, walls, steps) {
  const { items } = queue;
  const { words } = seen;
  const count = steps.length;
  let area = 0;
  while (queue.head !== queue.tail) {
    const cell = items[queue.head++];
    area++;
    for (let i = 0; i < count; i++) {
      const next = cell + steps[i];
      if (walls[next] === 1 || (words[next >> 5] & (1 << next)) !== 0) continue;
      words[next >> 5] |= 1 << next;
      items[queue.tail++] = next;
    }
  }
  return area;
}

module.exports = function areaOf({ size, walls }) {
  const start = size + 1;
  const queue = { items: new Int32Array(walls.length), head: 0, tail: 1 };
  const seen = { words: new Int32Array((walls.length + 31) >> 5) };
  queue.items[0] = start;
  seen.words[start >> 5] |= 1 << start;
  return fill(queue, seen, walls, [1, -1, size, -size]);
};
