const random = require('../../data/random');

function scene(seed, { count, boxes, columns, ropes, probes, ...settings }) {
  const { chance, float, list } = random(seed);
  return {
    things: list(count, (i) => ({
      shape: chance(boxes) ? 'box' : 'sphere',
      size: float(0.42, 0.52),
      position: [i % columns, 0.5 + Math.floor(i / columns), float(-0.1, 0.1)],
      velocity: [float(-1, 1), float(-2, 0), float(-1, 1)],
    })),
    ropes: list(ropes, (i) => [i, i + 1]),
    probes: list(probes, () => [float(0, columns), float(-0.4, 0.4)]),
    ...settings,
  };
}

module.exports = {
  job: 'let a pile of boxes and balls fall',
  record: () => scene(1, { count: 16, boxes: 0.3, columns: 8, ropes: 5, probes: 4, frames: 14, sweeps: false }),
  measure: () => scene(2, { count: 15, boxes: 0.55, columns: 5, ropes: 0, probes: 20, frames: 10, sweeps: true }),
};
