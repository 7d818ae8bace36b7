const { every, forEach, reduce, some } = require('inline-loops.macro');

const isInStock = (lines) => every(lines, (line) => line.stock >= line.quantity);
const priceOf = (lines) => reduce(lines, (sum, line) => sum + line.price * line.quantity, 0);
const hasGap = (lines) => some(lines, (line) => line.stock === 0);

module.exports = function shippable(orders) {
  let value = 0;
  let soldOut = 0;
  forEach(orders, (order) => {
    if (isInStock(order.lines)) value += priceOf(order.lines);
    else if (hasGap(order.lines)) soldOut++;
  });
  return { value, soldOut };
};
