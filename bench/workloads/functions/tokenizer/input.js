const { below, list, pick } = require('../../../data/random')(3);

const NAMES = ['total', 'rowCount', 'i', 'max_width', 'offsetX', 'value2', 'Price', 'x'];
const operand = () => pick([pick(NAMES), pick(NAMES), below(10000), `${below(100)}.${below(100)}`]);
const statement = () => `  ${pick(NAMES)} = (${operand()} ${pick('+-*/')} ${operand()}) * ${operand()};`;

module.exports = list(80, statement).join('\n');
