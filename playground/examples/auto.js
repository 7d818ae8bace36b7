// With the switch `auto`, small functions need no mark.

const square = (n) => n * n;
const isInside = (x, y) => square(x) + square(y) <= 1;

export function estimatePi(steps) {
  let hits = 0;
  for (let x = 0; x < steps; x++) {
    for (let y = 0; y < steps; y++) {
      if (isInside(x / steps, y / steps)) hits++;
    }
  }
  return (4 * hits) / square(steps);
}

console.log('Pi is about', estimatePi(2000));
