// Generated files that are dense with calls: expression and statement bodies, a callback, a tuple and a nofn loop.
const HELPERS = `
/** @inline */
const lerp = (from, to, t) => from + (to - from) * t;
/** @inline */
function clamp(value, low, high) {
  if (value < low) return low;
  if (value > high) return high;
  return value;
}
/** @inline */
function divmod(dividend, divisor) {
  const remainder = dividend % divisor;
  return [(dividend - remainder) / divisor, remainder];
}
/** @inline */
function sumBy(items, valueOf) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) sum += valueOf(items[i]);
  return sum;
}
`;

const CALLS_PER_BLOCK = 5;

const block = (n) => `
  const level${n} = clamp(lerp(total, rows[0].price, 0.${n}5), 0, limit);
  const [boxes${n}, loose${n}] = divmod(level${n}, ${n + 2});
  total += boxes${n} * sumBy(rows, (row) => row.weight + loose${n});
  nofn.forEach(rows, (row) => log(row.id, total));`;

const host = (name, body) => `exports.${name} = function (rows, limit, log) {
  let total = 0;${body}
  return total;
};`;

const blocks = (calls) => Array.from({ length: calls / CALLS_PER_BLOCK }, (_, n) => block(n));

const link = (n) => `/** @inline */\nfunction f${n + 1}(x) { return f${n}(x) + 1; }`;

module.exports = {
  chain: (calls) =>
    `const f0 = Math.abs;\n${Array.from({ length: calls }, (_, n) => link(n)).join('\n')}\nexports.last = f${calls};`,
  manyFunctions: (calls) =>
    HELPERS +
    blocks(calls)
      .map((body, n) => host(`step${n}`, body))
      .join('\n'),
  oneFunction: (calls) => HELPERS + host('steps', blocks(calls).join('')),
};
