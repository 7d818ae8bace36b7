const { float, list } = require('../../../data/random')(33);

module.exports = {
  users: list(200, (i) => ({ level: i % 5, roles: list(6, () => Math.floor(float(0, 30))) })),
  rules: list(12, (i) => ({ role: i * 2, needs: i % 4 })),
};
