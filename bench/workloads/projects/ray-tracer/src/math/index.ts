export * from './ray';
export * from './scalar';
export * from './vec3';
