const { float, list } = require('../../../data/random')(2);

const point = (spread) => ({ x: float(-spread, spread), y: float(-spread, spread) });

module.exports = {
  step: 0.016,
  target: point(50),
  particles: list(600, () => ({ position: point(120), velocity: point(300) })),
};
