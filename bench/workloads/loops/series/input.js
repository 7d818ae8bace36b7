const { float, list } = require('../../../data/random')(9);

module.exports = list(1000, () => float(-20, 45));
