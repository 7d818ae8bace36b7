const random = require('../../data/random');

function level(seed, { count, shapes, columns, springs, shots, frames, enableSleeping }) {
  const { below, float, list, pick } = random(seed);
  return {
    things: list(count, (i) => ({
      shape: pick(shapes),
      x: 100 + (i % columns) * 38 + float(-3, 3),
      y: 582 - Math.floor(i / columns) * 37,
      size: float(16, 20),
      sides: 3 + below(5),
    })),
    springs: list(springs, (i) => [i, i + 1]),
    shots: list(shots, () => ({ frame: below(frames), from: { x: 0, y: float(450, 600) }, to: { x: 800, y: 560 } })),
    frames,
    enableSleeping,
  };
}

module.exports = {
  job: 'play a level of a 2D game',
  record: () =>
    level(3, {
      count: 36,
      shapes: ['crate', 'crate', 'ball'],
      columns: 12,
      springs: 10,
      shots: 1,
      frames: 24,
      enableSleeping: true,
    }),
  measure: () =>
    level(4, {
      count: 42,
      shapes: ['crate', 'rock', 'rock', 'ball'],
      columns: 7,
      springs: 3,
      shots: 6,
      frames: 20,
      enableSleeping: false,
    }),
};
