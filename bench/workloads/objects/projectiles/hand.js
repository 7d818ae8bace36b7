function range(velocityX, velocityY, drag) {
  const fall = -9.81 * 0.1;
  let x = 0;
  let y = 0;
  while (y >= 0) {
    velocityX *= drag;
    velocityY = (velocityY + fall) * drag;
    x += velocityX * 0.1;
    y += velocityY * 0.1;
  }
  return x;
}

module.exports = function ranges({ launches, drag }) {
  return launches.map(({ x, y }) => range(x, y, drag));
};
