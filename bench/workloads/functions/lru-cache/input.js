const { below, list } = require('../../../data/random')(5);

// Skewed towards low keys, as real traffic is.
module.exports = { capacity: 64, keys: list(1200, () => below(1 + below(160))) };
