module.exports = function takings({ items, tax }) {
  const factor = 1 + tax;
  let total = 0;
  for (let i = 0, count = items.length; i < count; i++) {
    const item = items[i];
    const amount = item.price - item.discount;
    total += ((amount < 0 ? 0 : amount) * factor * 100) | 0;
  }
  return total;
};
