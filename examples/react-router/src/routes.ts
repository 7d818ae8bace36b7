export default [{ path: 'orders', file: 'orders.tsx' }];
