function createCache(capacity) {
  const entries = new Map();
  const head = { key: -1, value: 0, newer: null, older: null };
  head.newer = head.older = head;
  return {
    get(key) {
      const entry = entries.get(key);
      if (entry === undefined) return undefined;
      const { newer, older } = entry;
      newer.older = older;
      older.newer = newer;
      const newest = head.older;
      entry.newer = head;
      entry.older = newest;
      head.older = newest.newer = entry;
      return entry.value;
    },
    add(key, value) {
      if (entries.size === capacity) {
        const oldest = head.newer;
        const next = oldest.newer;
        next.older = head;
        head.newer = next;
        entries.delete(oldest.key);
      }
      const newest = head.older;
      const entry = { key, value, newer: head, older: newest };
      head.older = newest.newer = entry;
      entries.set(key, entry);
    },
  };
}

module.exports = function replay({ keys, capacity }) {
  const cache = createCache(capacity);
  let served = 0;
  for (let i = 0, count = keys.length; i < count; i++) {
    const key = keys[i];
    const value = cache.get(key);
    if (value !== undefined) served += value;
    else cache.add(key, i);
  }
  return served;
};
