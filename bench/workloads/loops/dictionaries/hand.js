module.exports = function valueStock({ shops, prices }) {
  const count = shops.length;
  const values = new Array(count);
  let units = 0;
  for (let i = 0; i < count; i++) {
    const stock = shops[i];
    for (const item in stock) units += stock[item];
    const worth = {};
    for (const item in stock) worth[item] = stock[item] * prices[item];
    values[i] = worth;
  }
  return { units, values };
};
