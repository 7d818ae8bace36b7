// Walks over the entries and values of small records.
/** @flatten */
function worth({ shops, prices }) {
  let total = 0;
  for (const shop of shops) {
    if (Object.values(shop).every((count) => count > 0)) total += 1000;
    for (const [item, count] of Object.entries(shop)) total += prices[item] * count;
  }
  return total;
}

module.exports = worth;
