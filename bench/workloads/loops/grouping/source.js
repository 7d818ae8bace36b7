// Groups rows by a key, then reports on each group.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function largestByRegion(orders) {
  const regions = nofn.groupBy(orders, (order) => order.region);
  return nofn.mapValues(regions, (group) => ({
    open: nofn.count(group, (order) => order.open),
    largest: nofn.maxBy(group, (order) => order.total).id,
  }));
};
