// Options objects, defaults and constant arguments that decide a branch.
/** @inline */
function confine(value, size, { wrap = false } = {}) {
  if (wrap) return (value + size) % size;
  return value < 0 ? 0 : value >= size ? size - 1 : value;
}

/** @inline */
const indexOf = ({ x, y, width }) => y * width + x;
/** @inline */
const toByte = (value) => (value < 0 ? 0 : value > 255 ? 255 : value);

module.exports = function sharpenPanorama({ pixels, width, height }) {
  const result = new Array(pixels.length);
  for (let y = 0; y < height; y++) {
    const up = confine(y - 1, height);
    const down = confine(y + 1, height);
    for (let x = 0; x < width; x++) {
      const left = confine(x - 1, width, { wrap: true });
      const right = confine(x + 1, width, { wrap: true });
      const around =
        pixels[indexOf({ x: left, y, width })] +
        pixels[indexOf({ x: right, y, width })] +
        pixels[indexOf({ x, y: up, width })] +
        pixels[indexOf({ x, y: down, width })];
      const index = indexOf({ x, y, width });
      result[index] = toByte(5 * pixels[index] - around);
    }
  }
  return result;
};
