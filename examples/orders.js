import nofn from 'babel-preset-inline/runtime';

const FREE_SHIPPING_FROM = 50 * 100;

/** @inline */
const divmod = (a, b) => [Math.floor(a / b), a % b];

/** @inline */
function shipping(cents) {
  if (cents >= FREE_SHIPPING_FROM) return 0;
  return 499;
}

/** @inline */
function sumBy(items, valueOf) {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

export function amountDue(orders) {
  const due = nofn
    .chain(orders)
    .filter((order) => order.open)
    .map((order) => sumBy(order.lines, (line) => line.price * line.quantity))
    .sum((goods) => goods + shipping(goods));
  const [dollars, cents] = divmod(due, 100);
  return `$${dollars}.${String(cents).padStart(2, '0')}`;
}
