module.exports = function postage({ parcels, products, rates }) {
  return parcels.map((parcel) => {
    const product = products.find((candidate) => candidate.sku === parcel.sku);
    if (product === undefined) return 0;
    const weight = product.weight * parcel.quantity;
    const band = rates.findIndex((rate) => weight <= rate.upTo);
    return rates[band].cents;
  });
};
