export * as async from './async';
export * from './fold';
export * from './objects';
export * from './search';
export * from './sources';
export * from './transform';
export * from './visit';
