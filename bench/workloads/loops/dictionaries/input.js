const { below, chance, list } = require('../../../data/random')(10);

const ITEMS = ['bolts', 'nuts', 'washers', 'screws', 'nails', 'hinges', 'hooks', 'pins', 'rivets', 'clips'];
const counts = (items) => Object.fromEntries(items.map((item) => [item, below(400)]));

module.exports = {
  prices: counts(ITEMS),
  shops: list(60, () => counts(ITEMS.filter((_, index) => index < 7 || chance(0.7)))),
};
