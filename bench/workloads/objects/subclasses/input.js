const { float, list } = require('../../../data/random')(29);

module.exports = { passes: 12, sizes: list(90, () => float(1, 9)) };
