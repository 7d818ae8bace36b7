import { autorun, makeAutoObservable, observable, reaction, toJS } from 'mobx';

class Order {
  tags = [];

  constructor({ id, region, open, lines }) {
    Object.assign(this, { id, region, open, lines });
    makeAutoObservable(this);
  }

  get value() {
    return this.lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
  }
}

class Shop {
  orders = observable.map();
  minimum = 0;

  constructor() {
    makeAutoObservable(this);
  }

  get shown() {
    return [...this.orders.values()].filter((order) => order.open && order.value >= this.minimum);
  }

  get total() {
    return this.shown.reduce((sum, order) => sum + order.value, 0);
  }

  add({ order }) {
    this.orders.set(order.id, new Order(order));
  }

  toggle({ id }) {
    const order = this.orders.get(id);
    order.open = !order.open;
  }

  tag({ id, amount }) {
    this.orders.get(id).tags.push(`tag${amount}`);
  }

  resize({ id, amount }) {
    for (const line of this.orders.get(id).lines) line.quantity = amount;
  }

  filter({ amount }) {
    this.minimum = amount * 1000;
  }
}

globalThis.job = ({ orders, actions }) => {
  const shop = new Shop();
  for (const order of orders) shop.add({ order });
  const screen = [];
  const stops = [
    reaction(
      () => shop.total,
      (total) => screen.push(total),
    ),
    ...[...shop.orders.values()].map((order) => autorun(() => screen.push(`${order.value} ${order.tags.join()}`))),
  ];
  for (const action of actions) shop[action.type](action);
  for (const stop of stops) stop();
  return { screen, lines: shop.shown.map((order) => toJS(order.lines)) };
};
