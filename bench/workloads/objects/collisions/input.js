const { float, list } = require('../../../data/random')(28);

module.exports = {
  balls: list(45, () => ({ x: float(0, 40), y: float(0, 40), z: float(0, 40), radius: float(2, 6) })),
};
