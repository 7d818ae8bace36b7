// A value passed through a list of steps.
/** @inline */
const pipe = (value, ...steps) => steps.reduce((current, step) => step(current), value);

/** @inline */
const atLeastZero = (amount: number) => (amount < 0 ? 0 : amount);

module.exports = function takings({ items, tax }) {
  let total = 0;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    total += pipe(
      item.price,
      (amount) => amount - item.discount,
      atLeastZero,
      (amount) => amount * (1 + tax),
      (amount) => (amount * 100) | 0,
    );
  }
  return total;
};
