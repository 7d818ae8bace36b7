const { float, list } = require('../../../data/random')(1);

const point = (spread) => ({ x: float(-spread, spread), y: float(-spread, spread), z: float(-spread, spread) });

function direction() {
  const { x, y, z } = point(1);
  const length = Math.hypot(x, y, z);
  return { x: x / length, y: y / length, z: z / length };
}

module.exports = {
  light: direction(),
  rays: list(60, () => ({ origin: point(1), direction: direction() })),
  spheres: list(16, () => ({ centre: point(8), radius: float(1, 3) })),
};
