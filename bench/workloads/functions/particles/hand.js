module.exports = function spread({ particles, target, step }) {
  const { x: targetX, y: targetY } = target;
  const count = particles.length;
  let total = 0;
  for (let i = 0; i < count; i++) {
    const { position, velocity } = particles[i];
    let x = position.x + velocity.x * step;
    let y = position.y + velocity.y * step;
    x += (targetX - x) * 0.1;
    y += (targetY - y) * 0.1;
    x = (x < -100 ? -100 : x > 100 ? 100 : x) - targetX;
    y = (y < -100 ? -100 : y > 100 ? 100 : y) - targetY;
    total += x * x + y * y;
  }
  return total / count;
};
