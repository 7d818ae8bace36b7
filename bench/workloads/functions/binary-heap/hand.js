class Heap {
  constructor() {
    this.items = [];
  }

  push(item) {
    const items = this.items;
    const priority = item.priority;
    for (let index = items.push(item) - 1; index > 0;) {
      const parent = (index - 1) >> 1;
      const above = items[parent];
      if (priority >= above.priority) return;
      items[index] = above;
      items[parent] = item;
      index = parent;
    }
  }

  pop() {
    const items = this.items;
    const top = items[0];
    const last = items.pop();
    const size = items.length;
    if (size > 0) {
      const priority = last.priority;
      items[0] = last;
      for (let index = 0, child = 1; child < size; index = child, child = 2 * child + 1) {
        let below = items[child];
        if (child + 1 < size) {
          const right = items[child + 1];
          if (right.priority < below.priority) {
            below = right;
            child++;
          }
        }
        if (below.priority >= priority) break;
        items[index] = below;
        items[child] = last;
      }
    }
    return top;
  }
}

module.exports = function schedule(tasks) {
  const heap = new Heap();
  for (let i = 0, count = tasks.length; i < count; i++) heap.push(tasks[i]);
  const order = [];
  for (const items = heap.items; items.length > 0;) order.push(heap.pop().id);
  return order;
};
