const { below, list } = require('../../../data/random')(12);

module.exports = {
  products: list(40, (index) => ({ sku: index * 3, weight: 20 + below(3000) })),
  rates: list(8, (index) => ({ upTo: (index + 1) ** 2 * 400, cents: 300 + index * 150 })),
  parcels: list(150, () => ({ sku: below(44) * 3, quantity: 1 + below(6) })),
};
