const { filter, forEach, map } = require('inline-loops.macro');

module.exports = function backorders(orders) {
  const open = filter(orders, (order) => order.open);
  // The macro's own flatMap copies its whole result for every element.
  const lines = [];
  forEach(open, (order) => {
    for (let i = 0; i < order.lines.length; i++) lines.push(order.lines[i]);
  });
  const short = filter(lines, (line) => line.stock < line.quantity);
  return map(short, (line) => ({ sku: line.sku, missing: line.quantity - line.stock }));
};
