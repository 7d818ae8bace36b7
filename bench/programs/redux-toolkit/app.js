import { configureStore, createEntityAdapter, createSelector, createSlice } from '@reduxjs/toolkit';

const adapter = createEntityAdapter();

const shop = createSlice({
  name: 'shop',
  initialState: adapter.getInitialState({ minimum: 0 }),
  reducers: {
    load: (state, { payload }) => adapter.setAll(state, payload),
    add(state, { payload }) {
      adapter.addOne(state, payload.order);
    },
    toggle(state, { payload: { id } }) {
      adapter.updateOne(state, { id, changes: { open: !state.entities[id].open } });
    },
    tag(state, { payload: { id, amount } }) {
      (state.entities[id].tags ??= []).push(`tag${amount}`);
    },
    resize(state, { payload: { id, amount } }) {
      for (const line of state.entities[id].lines) line.quantity = amount;
    },
    filter(state, { payload }) {
      state.minimum = payload.amount * 1000;
    },
  },
});

const activity = createSlice({
  name: 'activity',
  initialState: { counts: {} },
  reducers: {},
  extraReducers: (builder) =>
    builder.addMatcher(
      ({ type }) => type.startsWith('shop/'),
      ({ counts }, { type }) => {
        counts[type] = (counts[type] ?? 0) + 1;
      },
    ),
});

const valueOf = ({ lines }) => lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
const { selectAll } = adapter.getSelectors((state) => state.shop);
const selectShown = createSelector([selectAll, (state) => state.shop.minimum], (orders, minimum) =>
  orders.filter((order) => order.open && order.total >= minimum),
);
const selectTotal = createSelector([selectShown], (orders) => orders.reduce((sum, order) => sum + valueOf(order), 0));

globalThis.job = ({ orders, actions }) => {
  const store = configureStore({ reducer: { shop: shop.reducer, activity: activity.reducer } });
  const screen = [];
  store.subscribe(() => screen.push(selectTotal(store.getState())));
  store.dispatch(shop.actions.load(orders));
  for (const action of actions) store.dispatch(shop.actions[action.type](action));
  return { screen, state: store.getState() };
};
