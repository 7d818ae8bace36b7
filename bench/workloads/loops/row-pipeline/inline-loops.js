const { filter, map, reduce } = require('inline-loops.macro');

module.exports = function openRevenue(orders) {
  const open = filter(orders, (order) => order.open);
  const amounts = map(open, (order) => order.total + order.shipping);
  const large = filter(amounts, (amount) => amount > 2000);
  return reduce(large, (sum, amount) => sum + amount, 0);
};
