import { inline } from 'babel-preset-inline/vite';

export default {
  plugins: [inline()],
  ssr: { resolve: { conditions: ['metric'] } },
  build: { ssr: 'src/main.tsx', sourcemap: true },
};
