module.exports = function openRevenue(orders) {
  let sum = 0;
  for (let i = 0, count = orders.length; i < count; i++) {
    const order = orders[i];
    if (!order.open) continue;
    const amount = order.total + order.shipping;
    if (amount > 2000) sum += amount;
  }
  return sum;
};
