const { float, list } = require('../../../data/random')(21);

module.exports = { drag: 0.99, launches: list(24, () => ({ x: float(1, 20), y: float(15, 30) })) };
