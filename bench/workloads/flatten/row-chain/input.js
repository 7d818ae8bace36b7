const { float, list } = require('../../../data/random')(31);

module.exports = {
  rows: list(1000, (i) => ({ isOpen: i % 3 !== 0, price: float(1, 50), quantity: 1 + (i % 5) })),
};
