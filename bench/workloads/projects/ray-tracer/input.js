const { float, list } = require('../../../data/random')(41);

const colour = () => list(3, () => float(0.2, 1));

module.exports = {
  size: 16,
  eye: [0.1, 0.4, -0.5],
  light: [-4.5, 7.5, -1.5],
  floor: { height: -1.5, colour: colour() },
  spheres: list(5, () => ({
    centre: [float(-2, 2), float(-0.5, 1.5), float(4, 7)],
    radius: float(0.5, 1),
    colour: colour(),
  })),
};
