const { float, list } = require('../../../data/random')(23);

module.exports = { series: list(8, () => list(150, () => float(-50, 50))) };
