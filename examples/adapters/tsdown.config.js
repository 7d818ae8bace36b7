import { inline } from 'babel-preset-inline/rolldown';

export default {
  entry: 'src/main.tsx',
  sourcemap: true,
  fixedExtension: false,
  inputOptions: { resolve: { conditionNames: ['metric', 'import', 'default'] } },
  plugins: [inline()],
};
