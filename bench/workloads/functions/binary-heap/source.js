// A class whose methods lean on index, comparison and swap helpers.
/** @inline */
const parentOf = (index) => (index - 1) >> 1;
/** @inline */
const leftOf = (index) => 2 * index + 1;
/** @inline */
const isBefore = (a, b) => a.priority < b.priority;

/** @inline */
function swap(items, i, j) {
  const item = items[i];
  items[i] = items[j];
  items[j] = item;
}

class Heap {
  constructor() {
    this.items = [];
  }

  push(item) {
    const { items } = this;
    let index = items.push(item) - 1;
    while (index > 0) {
      const parent = parentOf(index);
      if (!isBefore(item, items[parent])) break;
      swap(items, index, parent);
      index = parent;
    }
  }

  pop() {
    const { items } = this;
    const top = items[0];
    const last = items.pop();
    const size = items.length;
    if (size === 0) return top;
    items[0] = last;
    let index = 0;
    while (leftOf(index) < size) {
      let child = leftOf(index);
      if (child + 1 < size && isBefore(items[child + 1], items[child])) child++;
      if (!isBefore(items[child], last)) break;
      swap(items, index, child);
      index = child;
    }
    return top;
  }
}

module.exports = function schedule(tasks) {
  const heap = new Heap();
  for (let i = 0; i < tasks.length; i++) heap.push(tasks[i]);
  const order = [];
  while (heap.items.length > 0) order.push(heap.pop().id);
  return order;
};
