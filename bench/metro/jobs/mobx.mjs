import { autorun, computed, observable, runInAction } from 'mobx';

globalThis.job = (orders) => {
  const store = observable({ orders });
  const sum = computed(() => store.orders.reduce((total, order) => total + order.total, 0));
  const seen = [];
  const stop = autorun(() => seen.push(sum.get()));
  for (const order of store.orders) runInAction(() => (order.total += 1));
  stop();
  return seen;
};
