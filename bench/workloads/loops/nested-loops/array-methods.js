module.exports = function shippable(orders) {
  let value = 0;
  let soldOut = 0;
  orders.forEach((order) => {
    if (order.lines.every((line) => line.stock >= line.quantity)) {
      value += order.lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
    } else if (order.lines.some((line) => line.stock === 0)) {
      soldOut++;
    }
  });
  return { value, soldOut };
};
