// Two small containers that are handed to a function, which cannot know their classes.
class Queue {
  items: Int32Array;
  head = 0;
  tail = 0;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
  }

  /** @inline */
  isEmpty(): boolean {
    return this.head === this.tail;
  }

  /** @inline */
  put(item: number): void {
    this.items[this.tail++] = item;
  }

  /** @inline */
  take(): number {
    return this.items[this.head++];
  }
}

class BitSet {
  words: Int32Array;

  constructor(capacity: number) {
    this.words = new Int32Array((capacity + 31) >> 5);
  }

  /** @inline */
  has(bit: number): boolean {
    return (this.words[bit >> 5] & (1 << bit)) !== 0;
  }

  /** @inline */
  add(bit: number): void {
    this.words[bit >> 5] |= 1 << bit;
  }
}

function fill(queue: Queue, seen: BitSet, walls: number[], steps: number[]): number {
  let area = 0;
  while (!queue.isEmpty()) {
    const cell = queue.take();
    area++;
    for (let i = 0; i < steps.length; i++) {
      const next = cell + steps[i];
      if (walls[next] === 1 || seen.has(next)) continue;
      seen.add(next);
      queue.put(next);
    }
  }
  return area;
}

module.exports = function areaOf({ size, walls }) {
  const queue = new Queue(walls.length);
  const seen = new BitSet(walls.length);
  queue.put(size + 1);
  seen.add(size + 1);
  return fill(queue, seen, walls, [1, -1, size, -size]);
};
