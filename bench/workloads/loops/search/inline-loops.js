const { find, findIndex, map } = require('inline-loops.macro');

const productOf = (products, sku) => find(products, (candidate) => candidate.sku === sku);
const bandOf = (rates, weight) => findIndex(rates, (rate) => weight <= rate.upTo);

module.exports = function postage({ parcels, products, rates }) {
  return map(parcels, (parcel) => {
    const product = productOf(products, parcel.sku);
    return product === undefined ? 0 : rates[bandOf(rates, product.weight * parcel.quantity)].cents;
  });
};
