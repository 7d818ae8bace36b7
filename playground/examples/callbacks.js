// The callback is pasted in too, and { min, max } is never made.

/** @inline */
function extent(items, valueOf) {
  let min = Infinity;
  let max = -Infinity;
  for (const item of items) {
    const value = valueOf(item);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

export function spread(rows) {
  const { min, max } = extent(rows, (row) => row.price);
  return max - min;
}

const rows = [{ price: 12 }, { price: 7 }, { price: 31 }];
let sum = 0;
for (let i = 0; i < 1e6; i++) sum += spread(rows);
console.log('Spread:', sum);
