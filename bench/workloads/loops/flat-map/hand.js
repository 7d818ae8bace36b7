module.exports = function backorders(orders) {
  const result = [];
  for (let i = 0, count = orders.length; i < count; i++) {
    const order = orders[i];
    if (!order.open) continue;
    const lines = order.lines;
    for (let j = 0, lineCount = lines.length; j < lineCount; j++) {
      const line = lines[j];
      const missing = line.quantity - line.stock;
      if (missing > 0) result.push({ sku: line.sku, missing });
    }
  }
  return result;
};
