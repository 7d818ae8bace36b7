// Flattens nested rows into a list of new objects.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function backorders(orders) {
  return nofn
    .chain(orders)
    .filter((order) => order.open)
    .flatMap((order) => order.lines)
    .filter((line) => line.stock < line.quantity)
    .map((line) => ({ sku: line.sku, missing: line.quantity - line.stock }))
    .toArray();
};
