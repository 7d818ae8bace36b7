// A project's own higher-order functions, each used with more than one callback.
/** @inline */
function sumBy(items, valueOf) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) sum += valueOf(items[i]);
  return sum;
}

/** @inline */
function countIf(items, matches) {
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    if (matches(items[i])) count++;
  }
  return count;
}

module.exports = function summarise(orders) {
  const revenue = sumBy(orders, (order) => order.total);
  const mean = revenue / orders.length;
  return {
    revenue,
    shipping: sumBy(orders, (order) => order.shipping),
    units: sumBy(orders, (order) => sumBy(order.lines, (line) => line.quantity)),
    open: countIf(orders, (order) => order.open),
    large: countIf(orders, (order) => order.total > mean),
  };
};
