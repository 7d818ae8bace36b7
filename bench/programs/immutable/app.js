import { List, Map, OrderedMap, Record, Set, fromJS, is } from 'immutable';

const Order = Record({ id: 0, region: '', open: false, total: 0, lines: List(), tags: Set() });

const toOrder = (order) => Order({ ...order, lines: fromJS(order.lines) });

const REDUCERS = {
  add: (state, { order }) => state.setIn(['orders', order.id], toOrder(order)),
  toggle: (state, { id }) => state.updateIn(['orders', id, 'open'], (open) => !open),
  tag: (state, { id, amount }) => state.updateIn(['orders', id, 'tags'], (tags) => tags.add(`tag${amount}`)),
  restock: (state, { id, amount }) =>
    state.updateIn(['orders', id, 'lines'], (lines) => lines.map((line) => line.merge({ stock: amount }))),
  report(state) {
    const totals = state
      .get('orders')
      .valueSeq()
      .filter((order) => order.open)
      .groupBy((order) => order.region)
      .map((orders) => orders.reduce((sum, order) => sum + order.total, 0));
    return state.update('reports', (reports) => reports.push(totals));
  },
  rank(state) {
    const best = state
      .get('orders')
      .toList()
      .sortBy((order) => -order.total)
      .take(5);
    return state.set(
      'best',
      best.map((order) => order.id),
    );
  },
};

globalThis.job = ({ orders, actions }) => {
  let state = Map({ orders: OrderedMap(orders.map((order) => [order.id, toOrder(order)])), reports: List() });
  let history = List();
  for (const action of actions) {
    const next = REDUCERS[action.type](state, action);
    if (!is(next, state)) history = history.push(state).takeLast(20);
    state = next;
  }
  return { state: state.toJS(), undoable: history.size };
};
