module.exports = function shippable(orders) {
  let value = 0;
  let soldOut = 0;
  for (let i = 0, count = orders.length; i < count; i++) {
    const lines = orders[i].lines;
    const lineCount = lines.length;
    let j = 0;
    for (; j < lineCount; j++) {
      const line = lines[j];
      if (line.stock < line.quantity) break;
    }
    if (j === lineCount) {
      for (j = 0; j < lineCount; j++) {
        const line = lines[j];
        value += line.price * line.quantity;
      }
      continue;
    }
    for (j = 0; j < lineCount; j++) {
      if (lines[j].stock === 0) {
        soldOut++;
        break;
      }
    }
  }
  return { value, soldOut };
};
