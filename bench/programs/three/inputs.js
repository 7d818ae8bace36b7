const random = require('../../data/random');

function film(seed, { models, parts, shapes, frames, taps, measures }) {
  const { chance, float, list, pick } = random(seed);
  const point = (reach) => list(3, () => float(-reach, reach));
  return {
    models: list(models, () => ({
      position: point(6),
      parts: list(parts, () => ({ shape: pick(shapes), offset: point(1.5) })),
    })),
    frames: list(frames, (frame) => ({
      eye: [14 * Math.cos(frame / 3), 4, 14 * Math.sin(frame / 3)],
      taps: list(taps, () => [float(-0.4, 0.4), float(-0.6, 0.6)]),
      measures: chance(measures),
    })),
  };
}

module.exports = {
  job: 'animate, cull and pick in a scene',
  record: () => film(5, { models: 12, parts: 8, shapes: ['box', 'box', 'ball'], frames: 16, taps: 1, measures: 0.6 }),
  measure: () =>
    film(6, { models: 36, parts: 3, shapes: ['box', 'ball', 'pillar'], frames: 10, taps: 3, measures: 0.2 }),
};
