module.exports = function postage({ parcels, products, rates }) {
  const count = parcels.length;
  const productCount = products.length;
  const rateCount = rates.length;
  const costs = new Array(count);
  for (let i = 0; i < count; i++) {
    const { sku, quantity } = parcels[i];
    let cents = 0;
    for (let p = 0; p < productCount; p++) {
      if (products[p].sku !== sku) continue;
      const weight = products[p].weight * quantity;
      let band = 0;
      while (band < rateCount && weight > rates[band].upTo) band++;
      cents = rates[band].cents;
      break;
    }
    costs[i] = cents;
  }
  return costs;
};
