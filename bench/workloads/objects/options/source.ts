// Optional values as small objects, taken apart by a literal of callbacks.
/** @inline */
const some = (value) => ({ isSome: true, value });
/** @inline */
const none = () => ({ isSome: false });
/** @inline */
const match = (option, cases) => (option.isSome ? cases.some(option.value) : cases.none());

/** @inline */
function priceOf(prices: number[], product: number) {
  const price = prices[product];
  return price < 0 ? none() : some(price);
}

module.exports = function bill({ lines, prices, fallback }) {
  let total = 0;
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    total += match(priceOf(prices, line.product), { none: () => fallback, some: (price) => price * line.quantity });
  }
  return total;
};
