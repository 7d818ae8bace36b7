module.exports = function palette({ size, gamma }) {
  const levels = new Array(size);
  for (let i = 0; i < size; i++) {
    const level = i * gamma - 20;
    levels[i] = (level < 0 ? 0 : level > 255 ? 255 : level) | 0;
  }
  return levels;
};
