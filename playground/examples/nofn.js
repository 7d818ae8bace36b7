// A chain becomes one loop, with no array in between.
import nofn from 'babel-preset-inline/runtime';

/** @inline */
const isOpen = (order) => order.status === 'open';

export function due(orders) {
  return nofn
    .chain(orders)
    .filter(isOpen)
    .sum((order) => order.total);
}

const orders = nofn.times(1000, (i) => ({
  status: i % 3 ? 'open' : 'paid',
  total: i % 50,
}));

let total = 0;
for (let day = 0; day < 2000; day++) total += due(orders);
console.log('Due:', total);
