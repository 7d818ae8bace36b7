// A seeded generator (Park and Miller's), so that every run sees the same data.
module.exports = function random(seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const float = (low, high) => low + next() * (high - low);
  const below = (limit) => Math.floor(next() * limit);
  return {
    float,
    below,
    chance: (probability) => next() < probability,
    pick: (items) => items[below(items.length)],
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
};
