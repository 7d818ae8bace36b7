// Each call of a marked function is replaced by its body.

/** @inline */
const lerp = (from, to, t) => from + (to - from) * t;

/** @inline */
function clamp(value, min, max) {
  if (value < min) return min;
  if (value > max) return max;
  return value;
}

export function brighten(level, amount) {
  const lighter = lerp(level, 300, amount);
  return clamp(lighter, 0, 255);
}

let sum = 0;
for (let i = 0; i < 2e6; i++) sum += brighten(i % 256, 0.5);
console.log('Brightness:', sum);
