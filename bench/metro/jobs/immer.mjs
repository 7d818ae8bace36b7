import { produce } from 'immer';

globalThis.job = (orders) => {
  let state = { orders, changes: 0 };
  for (let i = 0; i < orders.length; i++) {
    state = produce(state, (draft) => {
      const order = draft.orders[i];
      order.total += 1;
      order.lines.push({ sku: 0 });
      draft.changes++;
    });
  }
  return state;
};
