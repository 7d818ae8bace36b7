import { tanstackStart } from '@tanstack/react-start/plugin/vite';
import { inline } from 'babel-preset-inline/vite';

export default { plugins: [tanstackStart(), inline()] };
