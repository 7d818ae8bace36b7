const { float, list } = require('../../../data/random')(34);

const ITEMS = ['apples', 'bread', 'cheese', 'dates', 'eggs', 'flour', 'grapes', 'honey'];
const record = (most) => Object.fromEntries(ITEMS.map((item) => [item, Math.floor(float(0, most))]));

module.exports = { shops: list(100, () => record(20)), prices: record(500) };
