// @flatten inlines all that it can, with no other marks.
// Switch plainData off, and each step keeps a loop of its own.

const isOpen = (row) => row.open;

/** @flatten */
export function due(rows) {
  return rows
    .filter(isOpen)
    .map((row) => row.price * row.quantity)
    .reduce((sum, amount) => sum + amount, 0);
}

const rows = [];
for (let i = 0; i < 1000; i++) {
  rows.push({ open: i % 3 > 0, price: i % 50, quantity: 2 });
}

let total = 0;
for (let day = 0; day < 2000; day++) total += due(rows);
console.log('Due:', total);
