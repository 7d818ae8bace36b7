// Loops of one to four elements inside a long one.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function shippable(orders) {
  let value = 0;
  let soldOut = 0;
  nofn.forEach(orders, (order) => {
    if (nofn.every(order.lines, (line) => line.stock >= line.quantity)) {
      value += nofn.sum(order.lines, (line) => line.price * line.quantity);
    } else if (nofn.some(order.lines, (line) => line.stock === 0)) {
      soldOut++;
    }
  });
  return { value, soldOut };
};
