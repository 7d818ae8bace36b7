const { chance, float, list, pick } = require('../../../data/random')(43);

module.exports = {
  size: 20,
  ticks: 40,
  spawns: list(40, () => ({
    // Scenery, a projectile or a creature.
    tags: pick([1, 3, 3, 7, 7]),
    x: float(0, 20),
    y: float(0, 20),
    vx: float(-15, 15),
    vy: float(-15, 15),
    points: chance(0.7) ? float(3, 12) : 0,
  })),
};
