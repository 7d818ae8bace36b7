export { inline } from './webpack';
