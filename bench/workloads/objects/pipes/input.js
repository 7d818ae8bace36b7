const { float, list } = require('../../../data/random')(24);

module.exports = { tax: 0.2, items: list(800, () => ({ price: float(1, 300), discount: float(0, 30) })) };
