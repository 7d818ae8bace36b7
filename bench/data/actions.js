const orders = require('./orders');
const random = require('./random');

/** Some orders, and what a user does with them. `mix` says how many actions there are of each type. */
module.exports = function actions(seed, count, mix) {
  const { below, float, pick } = random(seed);
  // Neighbouring seeds get different orders.
  const start = (seed % 9) * 100;
  const known = orders.slice(start, start + count);
  const types = Object.entries(mix).flatMap(([type, times]) => Array(times).fill(type));
  const shuffled = types.map((type) => ({ type, place: float(0, 1) })).sort((a, b) => a.place - b.place);
  return {
    orders: known,
    actions: shuffled.map(({ type }, index) => ({
      type,
      id: pick(known).id,
      amount: 1 + below(9),
      ...(type === 'add' && { order: { ...pick(orders), id: orders.length + index } }),
    })),
  };
};
