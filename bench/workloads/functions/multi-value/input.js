const { below, list } = require('../../../data/random')(7);

module.exports = list(400, () => ({ clockIn: below(86400), clockOut: below(86400) }));
