const { below, list } = require('../../../data/random')(8);

const width = 32;
const height = 24;

module.exports = { width, height, pixels: list(width * height, () => below(256)) };
