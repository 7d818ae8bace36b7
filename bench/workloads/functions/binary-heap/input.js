const { below, list } = require('../../../data/random')(4);

module.exports = list(250, (id) => ({ id, priority: below(100000) }));
