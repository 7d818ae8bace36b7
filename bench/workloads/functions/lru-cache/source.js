// Linked-list helpers around a Map, which does most of the work.
/** @inline */
function unlink(entry) {
  entry.newer.older = entry.older;
  entry.older.newer = entry.newer;
}

/** @inline */
function linkAfter(head, entry) {
  entry.newer = head;
  entry.older = head.older;
  head.older.newer = entry;
  head.older = entry;
}

/** @inline */
const createEntry = (key, value) => ({ key, value, newer: null, older: null });

function createCache(capacity) {
  const entries = new Map();
  const head = createEntry(-1, 0);
  head.newer = head.older = head;
  return {
    get(key) {
      const entry = entries.get(key);
      if (entry === undefined) return undefined;
      unlink(entry);
      linkAfter(head, entry);
      return entry.value;
    },
    add(key, value) {
      if (entries.size === capacity) {
        const oldest = head.newer;
        unlink(oldest);
        entries.delete(oldest.key);
      }
      const entry = createEntry(key, value);
      linkAfter(head, entry);
      entries.set(key, entry);
    },
  };
}

module.exports = function replay({ keys, capacity }) {
  const cache = createCache(capacity);
  let served = 0;
  for (let i = 0; i < keys.length; i++) {
    const value = cache.get(keys[i]);
    if (value === undefined) cache.add(keys[i], i);
    else served += value;
  }
  return served;
};
