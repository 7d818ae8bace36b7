module.exports = function sharpenPanorama({ pixels, width, height }) {
  const result = new Array(pixels.length);
  for (let y = 0; y < height; y++) {
    const row = y * width;
    const rowAbove = y === 0 ? row : row - width;
    const rowBelow = y === height - 1 ? row : row + width;
    for (let x = 0; x < width; x++) {
      const value =
        5 * pixels[row + x] -
        pixels[row + ((x - 1 + width) % width)] -
        pixels[row + ((x + 1 + width) % width)] -
        pixels[rowAbove + x] -
        pixels[rowBelow + x];
      result[row + x] = value < 0 ? 0 : value > 255 ? 255 : value;
    }
  }
  return result;
};
