import { assoc, chain, equals, filter, groupBy, map, pipe, pluck, prop, sortBy, uniq } from 'ramda';

const prepare = pipe(
  filter((order) => order.total > 0),
  map((order) => assoc('tax', order.total / 5, order)),
  sortBy(prop('total')),
);

globalThis.job = (orders) => {
  const sorted = prepare(orders);
  const skus = uniq(pluck('sku', chain(prop('lines'), sorted)));
  return [equals(sorted, prepare(orders)), groupBy(prop('region'), sorted), skus];
};
