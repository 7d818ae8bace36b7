const { float, list } = require('../../../data/random')(36);

module.exports = { size: 16, cells: list(256, () => (float(0, 1) < 0.4 ? 1 : 0)) };
