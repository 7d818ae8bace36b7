module.exports = function openRevenue(orders) {
  return orders
    .filter((order) => order.open)
    .map((order) => order.total + order.shipping)
    .filter((amount) => amount > 2000)
    .reduce((sum, amount) => sum + amount, 0);
};
