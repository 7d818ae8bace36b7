const { float, list } = require('../../../data/random')(22);

module.exports = {
  fields: list(500, (i) => (i % 11 === 0 ? '' : i % 7 === 0 ? '1x' : String(Math.floor(float(0, 400))))),
};
