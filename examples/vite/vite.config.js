import babel from '@rolldown/plugin-babel';
import watchSources from 'babel-preset-inline/rollup';
import { defineConfig } from 'vite';
import babelConfig from './babel.config.js';

export default defineConfig({
  plugins: [babel(babelConfig), watchSources()],
  build: {
    rolldownOptions: { input: ['src/game.ts', 'src/editor.ts'] },
  },
});
