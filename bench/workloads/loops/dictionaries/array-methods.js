module.exports = function valueStock({ shops, prices }) {
  let units = 0;
  const values = shops.map((stock) => {
    Object.values(stock).forEach((count) => {
      units += count;
    });
    return Object.keys(stock).reduce((worth, item) => {
      worth[item] = stock[item] * prices[item];
      return worth;
    }, {});
  });
  return { units, values };
};
