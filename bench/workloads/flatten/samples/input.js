const { float, list } = require('../../../data/random')(32);

module.exports = { samples: list(1000, () => float(-5, 5)) };
