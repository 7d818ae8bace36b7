import { inline as inlineInNitro } from 'babel-preset-inline/rollup';
import { inline } from 'babel-preset-inline/vite';

export default {
  compatibilityDate: '2026-12-01',
  telemetry: false,
  devtools: { enabled: false },
  srcDir: 'src',
  vite: { plugins: [inline()] },
  // Nitro builds server/ with a Rollup of its own.
  nitro: { rollupConfig: { plugins: [inlineInNitro()] } },
};
