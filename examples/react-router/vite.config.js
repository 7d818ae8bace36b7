import { reactRouter } from '@react-router/dev/vite';
import { inline } from 'babel-preset-inline/vite';

export default { plugins: [reactRouter(), inline()] };
