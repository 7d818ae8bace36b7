module.exports = function backorders(orders) {
  return orders
    .filter((order) => order.open)
    .flatMap((order) => order.lines)
    .filter((line) => line.stock < line.quantity)
    .map((line) => ({ sku: line.sku, missing: line.quantity - line.stock }));
};
