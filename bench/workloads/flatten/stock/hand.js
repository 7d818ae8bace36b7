module.exports = function worth({ shops, prices }) {
  let total = 0;
  for (let i = 0, count = shops.length; i < count; i++) {
    const shop = shops[i];
    let isStocked = true;
    for (const item in shop) {
      if (shop[item] > 0) continue;
      isStocked = false;
      break;
    }
    if (isStocked) total += 1000;
    for (const item in shop) total += prices[item] * shop[item];
  }
  return total;
};
