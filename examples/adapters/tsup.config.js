import { inline } from 'babel-preset-inline/esbuild';

export default {
  entry: ['src/main.tsx'],
  format: 'esm',
  sourcemap: true,
  esbuildOptions: (options) => void (options.conditions = ['metric']),
  esbuildPlugins: [inline()],
};
