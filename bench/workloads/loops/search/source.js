// Searches that stop early, with callbacks that close over the outer element.
const nofn = require('babel-plugin-nofn/runtime');

module.exports = function postage({ parcels, products, rates }) {
  return nofn.map(parcels, (parcel) => {
    const product = nofn.find(products, (candidate) => candidate.sku === parcel.sku);
    if (product === undefined) return 0;
    const weight = product.weight * parcel.quantity;
    const band = nofn.findIndex(rates, (rate) => weight <= rate.upTo);
    return rates[band].cents;
  });
};
