export * from './life';
export * from './movement';
export * from './walls';
