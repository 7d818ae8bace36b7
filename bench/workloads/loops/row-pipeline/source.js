// Filter, map and total over 1,000 rows.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function openRevenue(orders) {
  return nofn
    .chain(orders)
    .filter((order) => order.open)
    .map((order) => order.total + order.shipping)
    .filter((amount) => amount > 2000)
    .sum();
};
