module.exports = function summarise(orders) {
  const count = orders.length;
  let revenue = 0;
  for (let i = 0; i < count; i++) revenue += orders[i].total;
  let shipping = 0;
  for (let i = 0; i < count; i++) shipping += orders[i].shipping;
  let units = 0;
  for (let i = 0; i < count; i++) {
    const lines = orders[i].lines;
    for (let j = 0, lineCount = lines.length; j < lineCount; j++) units += lines[j].quantity;
  }
  let open = 0;
  for (let i = 0; i < count; i++) if (orders[i].open) open++;
  const mean = revenue / count;
  let large = 0;
  for (let i = 0; i < count; i++) if (orders[i].total > mean) large++;
  return { revenue, shipping, units, open, large };
};
