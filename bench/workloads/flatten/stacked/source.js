// Three generators, each of which takes the one before.
/** @inline */
function* filter(source, test) {
  for (const item of source) if (test(item)) yield item;
}

/** @inline */
function* map(source, change) {
  for (const item of source) yield change(item);
}

/** @inline */
function* take(source, count) {
  for (const item of source) {
    yield item;
    if (--count === 0) return;
  }
}

module.exports = function energy({ readings, limit }) {
  let total = 0;
  for (const power of take(
    map(
      filter(readings, (reading) => reading > 40),
      (reading) => reading * reading,
    ),
    limit,
  ))
    total += power;
  return total;
};
