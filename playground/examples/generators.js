// Generators that are consumed on the spot become plain loops.

/** @inline */
function* range(from, to) {
  for (let i = from; i < to; i++) yield i;
}

/** @inline */
function* map(source, change) {
  for (const item of source) yield change(item);
}

export function sumOfRoots(n) {
  let sum = 0;
  for (const root of map(range(0, n), (i) => Math.sqrt(i))) {
    sum += root;
  }
  return sum;
}

console.log('Sum of roots:', sumOfRoots(1e6));
