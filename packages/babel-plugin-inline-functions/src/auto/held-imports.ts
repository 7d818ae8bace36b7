export { KEPT_READ } from '../metro/cache-imports';
