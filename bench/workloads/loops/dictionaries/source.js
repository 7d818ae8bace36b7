// Walks and rebuilds small objects used as dictionaries.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function valueStock({ shops, prices }) {
  let units = 0;
  const values = nofn.map(shops, (stock) => {
    nofn.forOwn(stock, (count) => {
      units += count;
    });
    return nofn.mapValues(stock, (count, item) => count * prices[item]);
  });
  return { units, values };
};
