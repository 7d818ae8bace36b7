const { float, list } = require('../../../data/random')(35);

module.exports = { readings: list(1000, () => Math.floor(float(0, 100))), limit: 400 };
