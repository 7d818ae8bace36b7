export { inline } from './rollup';
