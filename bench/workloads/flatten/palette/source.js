// A table that is built by `Array.from`, and then mapped.
function clamp(value, least, most) {
  return value < least ? least : value > most ? most : value;
}

/** @flatten */
function palette({ size, gamma }) {
  return Array.from({ length: size }, (_, i) => i * gamma - 20).map((level) => clamp(level, 0, 255) | 0);
}

module.exports = palette;
