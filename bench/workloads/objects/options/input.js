const { float, list } = require('../../../data/random')(25);

module.exports = {
  fallback: 3,
  prices: list(64, (i) => (i % 5 === 0 ? -1 : float(1, 40))),
  lines: list(700, () => ({ product: Math.floor(float(0, 64)), quantity: Math.ceil(float(0, 5)) })),
};
