const { forEach, mapObject, reduce } = require('inline-loops.macro');

const countOpen = (group) => reduce(group, (count, order) => (order.open ? count + 1 : count), 0);
const largestOf = (group) => reduce(group, (best, order) => (order.total > best.total ? order : best));

module.exports = function largestByRegion(orders) {
  const regions = Object.create(null);
  forEach(orders, (order) => {
    const members = regions[order.region];
    if (members === undefined) regions[order.region] = [order];
    else members.push(order);
  });
  return mapObject(regions, (group) => ({ open: countOpen(group), largest: largestOf(group).id }));
};
