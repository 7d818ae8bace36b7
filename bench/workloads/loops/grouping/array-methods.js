module.exports = function largestByRegion(orders) {
  const regions = Object.create(null);
  orders.forEach((order) => {
    const group = regions[order.region];
    if (group === undefined) regions[order.region] = [order];
    else group.push(order);
  });
  return Object.fromEntries(
    Object.entries(regions).map(([region, group]) => [
      region,
      {
        open: group.reduce((count, order) => (order.open ? count + 1 : count), 0),
        largest: group.reduce((best, order) => (order.total > best.total ? order : best)).id,
      },
    ]),
  );
};
