module.exports = function largestByRegion(orders) {
  const regions = Object.create(null);
  for (let i = 0, count = orders.length; i < count; i++) {
    const order = orders[i];
    const region = order.region;
    const group = regions[region];
    if (group === undefined) regions[region] = [order];
    else group.push(order);
  }
  const report = {};
  for (const region in regions) {
    const group = regions[region];
    const count = group.length;
    let open = 0;
    for (let i = 0; i < count; i++) if (group[i].open) open++;
    let largest = 0;
    let largestTotal = group[0].total;
    for (let i = 1; i < count; i++) {
      const total = group[i].total;
      if (total > largestTotal) {
        largest = i;
        largestTotal = total;
      }
    }
    report[region] = { open, largest: group[largest].id };
  }
  return report;
};
