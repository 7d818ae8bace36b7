import { inline } from 'babel-preset-inline/rolldown';

export default {
  input: 'src/main.tsx',
  output: { dir: 'dist', sourcemap: true },
  resolve: { conditionNames: ['metric', 'import', 'default'] },
  plugins: [inline()],
};
