const { below, chance, list, pick } = require('./random')(11);

const REGIONS = ['north', 'south', 'east', 'west', 'centre', 'islands', 'overseas'];

module.exports = list(1000, (id) => ({
  id,
  region: pick(REGIONS),
  open: chance(0.6),
  total: 100 + below(20000),
  shipping: below(900),
  lines: list(1 + below(4), () => ({
    sku: below(500),
    price: 50 + below(5000),
    quantity: 1 + below(5),
    stock: below(12),
  })),
}));
