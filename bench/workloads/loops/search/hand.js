module.exports = function postage({ parcels, products, rates }) {
  const count = parcels.length;
  const productCount = products.length;
  const rateCount = rates.length;
  const costs = new Array(count);
  for (let i = 0; i < count; i++) {
    const { sku, quantity } = parcels[i];
    let at = 0;
    while (at < productCount && products[at].sku !== sku) at++;
    if (at === productCount) {
      costs[i] = 0;
      continue;
    }
    const weight = products[at].weight * quantity;
    let band = 0;
    while (band < rateCount && weight > rates[band].upTo) band++;
    costs[i] = rates[band].cents;
  }
  return costs;
};
