import { createContext, memo, useCallback, useContext, useLayoutEffect, useMemo, useReducer, useState } from 'react';
import { create } from 'react-test-renderer';

const Theme = createContext('light');

const change = (state, id, update) => ({
  ...state,
  orders: state.orders.map((order) => (order.id === id ? { ...order, ...update(order) } : order)),
});

const REDUCERS = {
  add: (state, { order }) => ({ ...state, orders: [order, ...state.orders] }),
  toggle: (state, { id }) => change(state, id, ({ open }) => ({ open: !open })),
  filter: (state, { amount }) => ({ ...state, minimum: amount * 1000 }),
  sort: (state) => ({ ...state, direction: -state.direction }),
  theme: (state) => ({ ...state, theme: state.theme === 'light' ? 'dark' : 'light' }),
};

function Label({ children, bold = false }) {
  const color = useContext(Theme) === 'light' ? 'black' : 'white';
  return <text style={{ color, fontWeight: bold ? 700 : 400 }}>{children}</text>;
}

const Row = memo(function Row({ order, onToggle }) {
  const [isPressed, setPressed] = useState(false);
  return (
    <view opacity={isPressed ? 0.5 : 1} onPressIn={() => setPressed(true)} onPress={() => onToggle(order.id)}>
      <Label bold>{order.region}</Label>
      <Label>{order.total}</Label>
      {order.open &&
        order.lines.map(({ sku, quantity }, index) => <Label key={index}>{`${quantity} of ${sku}`}</Label>)}
    </view>
  );
});

function Shop({ orders, remote }) {
  const initial = { orders, minimum: 0, direction: 1, theme: 'light' };
  const [state, dispatch] = useReducer((current, action) => REDUCERS[action.type](current, action), initial);
  const shown = useMemo(
    () =>
      state.orders.filter(({ total }) => total >= state.minimum).sort((a, b) => state.direction * (a.total - b.total)),
    [state.orders, state.minimum, state.direction],
  );
  const onToggle = useCallback((id) => dispatch({ type: 'toggle', id }), []);
  useLayoutEffect(() => {
    remote.dispatch = dispatch;
    remote.counts.push(shown.length);
  }, [remote, shown]);
  return (
    <Theme value={state.theme}>
      <Label bold>{shown.length} orders</Label>
      {shown.map((order) => (
        <Row key={order.id} order={order} onToggle={onToggle} />
      ))}
    </Theme>
  );
}

// The test renderer holds the reconciler that React Native runs, over a tree of plain objects.
const root = create(null);

globalThis.job = ({ orders, actions }) => {
  const remote = { counts: [] };
  root.unstable_flushSync(() => root.update(<Shop orders={orders} remote={remote} />));
  for (const action of actions) root.unstable_flushSync(() => remote.dispatch(action));
  const screen = root.toJSON();
  root.unstable_flushSync(() => root.update(null));
  return { screen, counts: remote.counts };
};
