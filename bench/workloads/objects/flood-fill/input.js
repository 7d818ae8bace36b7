const { float, list } = require('../../../data/random')(27);

const size = 24;
const isEdge = (i) => i < size || i >= size * (size - 1) || i % size === 0 || i % size === size - 1;

module.exports = { size, walls: list(size * size, (i) => Number(isEdge(i) || (i > size * 2 && float(0, 1) < 0.2))) };
