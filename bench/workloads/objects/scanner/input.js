const { float, list } = require('../../../data/random')(26);

module.exports = { text: list(300, (i) => (i % 3 ? Math.floor(float(0, 9999)) : 'width')).join('  ') };
