import nodeResolve from '@rollup/plugin-node-resolve';
import sucrase from '@rollup/plugin-sucrase';
import { inline } from 'babel-preset-inline/rollup';

export default {
  input: 'src/main.tsx',
  output: { dir: 'dist', sourcemap: true },
  plugins: [
    inline(),
    nodeResolve({ exportConditions: ['metric'] }),
    sucrase({ transforms: ['typescript', 'jsx'], jsxPragma: 'tag', production: true }),
  ],
};
