export { Body } from './body';
export { Health } from './health';
