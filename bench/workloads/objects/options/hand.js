module.exports = function bill({ lines, prices, fallback }) {
  let total = 0;
  for (let i = 0, count = lines.length; i < count; i++) {
    const line = lines[i];
    const price = prices[line.product];
    total += price < 0 ? fallback : price * line.quantity;
  }
  return total;
};
