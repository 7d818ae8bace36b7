// Vector maths whose results are destructured on the spot, with small scalar helpers.
/** @inline */
const scale = (v, factor) => ({ x: v.x * factor, y: v.y * factor });
/** @inline */
const lerp = (from, to, t) => from + (to - from) * t;
/** @inline */
const lengthSquared = ({ x, y }) => x * x + y * y;

/** @inline */
function clamp(value, low, high) {
  if (value < low) return low;
  if (value > high) return high;
  return value;
}

module.exports = function spread({ particles, target, step }) {
  let total = 0;
  for (let i = 0; i < particles.length; i++) {
    const { position, velocity } = particles[i];
    const { x: dx, y: dy } = scale(velocity, step);
    const x = clamp(lerp(position.x + dx, target.x, 0.1), -100, 100);
    const y = clamp(lerp(position.y + dy, target.y, 0.1), -100, 100);
    total += lengthSquared({ x: x - target.x, y: y - target.y });
  }
  return total / particles.length;
};
