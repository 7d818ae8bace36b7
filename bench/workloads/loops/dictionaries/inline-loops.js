const { map, mapObject, reduceObject } = require('inline-loops.macro');

const unitsOf = (stock) => reduceObject(stock, (sum, count) => sum + count, 0);
const worthOf = (stock, prices) => mapObject(stock, (count, item) => count * prices[item]);

module.exports = function valueStock({ shops, prices }) {
  let units = 0;
  const values = map(shops, (stock) => {
    units += unitsOf(stock);
    return worthOf(stock, prices);
  });
  return { units, values };
};
