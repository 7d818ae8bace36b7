// A map/reduce job. Once compiled, `summarise` refers to nothing outside itself, so its source text is all it needs.

/* @inline */
function revenue(order) {
  return order.price * order.quantity;
}

/* @inline */
function isCounted(order, since) {
  if (order.cancelled) return false;
  return order.year >= since;
}

/** The map step, which runs in a worker: the revenue of each region. */
function summarise({ orders, since }) {
  const byRegion = nofn
    .chain(orders)
    .filter((order) => isCounted(order, since))
    .groupBy((order) => order.region);
  return nofn.mapValues(byRegion, (group) => nofn.sum(group, revenue));
}

/** The reduce step. */
function merge(summaries) {
  const totals = new Map();
  nofn.forEach(summaries, (summary) => {
    nofn.forOwn(summary, (amount, region) => totals.set(region, (totals.get(region) ?? 0) + amount));
  });
  return Object.fromEntries(totals);
}

module.exports = { summarise, merge };
