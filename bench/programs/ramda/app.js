import * as R from 'ramda';

const valueOf = R.converge(R.multiply, [R.prop('price'), R.prop('quantity')]);
const quantity = R.lensPath(['lines', 0, 'quantity']);
const byRegionThenTotal = R.sortWith([R.ascend(R.prop('region')), R.descend(R.prop('total'))]);

const TASKS = {
  report: () =>
    R.pipe(
      R.filter(R.prop('open')),
      R.groupBy(R.prop('region')),
      R.map(R.applySpec({ count: R.length, total: R.pipe(R.pluck('total'), R.sum) })),
    ),
  table: ({ amount }) =>
    R.pipe(byRegionThenTotal, R.splitEvery(10), R.nth(amount % 3), R.map(R.pick(['id', 'region', 'total']))),
  products: ({ amount }) =>
    R.pipe(
      R.chain(R.prop('lines')),
      R.uniqBy(R.prop('sku')),
      R.reject(R.where({ stock: R.lt(R.__, amount) })),
      R.sortBy(valueOf),
      R.take(3),
    ),
  edit: ({ id, amount }) =>
    R.pipe(R.find(R.whereEq({ id })), (order) => {
      const draft = R.set(quantity, amount, order);
      return R.equals(draft, order) ? 'unchanged' : R.mergeDeepRight(draft, { audit: { by: 'clerk' } });
    }),
  discount: ({ amount }) =>
    R.pipe(R.map(R.when(R.prop('open'), R.evolve({ total: R.subtract(R.__, amount) }))), R.takeLast(2)),
};

globalThis.job = ({ orders, actions }) => actions.map((action) => TASKS[action.type](action)(orders));
