import _ from 'lodash';

const valueOf = (line) => line.price * line.quantity;

const TASKS = {
  report: (orders) =>
    _(orders)
      .filter('open')
      .groupBy('region')
      .mapValues((group) => ({ count: group.length, total: _.sumBy(group, 'total'), top: _.maxBy(group, 'total').id }))
      .value(),
  table: (orders, { amount }) =>
    _.chunk(_.orderBy(orders, ['region', 'total'], ['asc', 'desc']), 10)[amount % 3].map((order) =>
      _.pick(order, ['id', 'region', 'total']),
    ),
  products(orders, { amount }) {
    const lines = _.uniqBy(_.flatMap(orders, 'lines'), 'sku');
    const [short, stocked] = _.partition(lines, (line) => line.stock < amount);
    return { short: _.map(short, 'sku'), best: _.take(_.sortBy(stocked, valueOf), 3) };
  },
  edit(orders, { id, amount }) {
    const order = _.find(orders, { id });
    const draft = _.set(_.cloneDeep(order), 'lines[0].quantity', amount);
    return _.isEqual(draft, order) ? 'unchanged' : _.merge({}, order, draft, { audit: { by: 'clerk' } });
  },
  export: (orders, { amount }) =>
    _.take(orders, amount).map((order) => ({
      ..._.mapKeys(_.omit(order, 'lines'), (value, key) => _.snakeCase(`order ${key}`)),
      first: _.get(order, 'lines[0].sku', 0),
    })),
};

globalThis.job = ({ orders, actions }) => actions.map((action) => TASKS[action.type](orders, action));
