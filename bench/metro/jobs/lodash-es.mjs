import { cloneDeep, flatMap, groupBy, isEqual, map, orderBy, uniq } from 'lodash-es';

globalThis.job = (orders) => {
  const copy = cloneDeep(orders);
  const sorted = orderBy(copy, ['region', 'total'], ['asc', 'desc']);
  const skus = uniq(map(flatMap(sorted, 'lines'), 'sku'));
  return [isEqual(copy, orders), groupBy(sorted, 'region'), skus];
};
