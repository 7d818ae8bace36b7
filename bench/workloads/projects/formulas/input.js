const { below, chance, float, list, pick } = require('../../../data/random')(42);

const NAMES = ['price', 'tax_rate', 'count', 'width', 'x1', 'discount'];

function formula(depth) {
  const operand = () => {
    if (depth > 0 && chance(0.25)) return `(${formula(depth - 1)})`;
    return chance(0.4) ? pick(NAMES) : 1 + below(5000);
  };
  return list(2 + below(4), (i) => (i === 0 ? operand() : `${pick('+-*/')} ${operand()}`)).join(' ');
}

module.exports = { formulas: list(30, () => formula(2)), variables: NAMES.map((name) => [name, float(1, 50)]) };
