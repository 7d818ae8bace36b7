import { inline } from 'babel-preset-inline/bun';

await Bun.build({
  entrypoints: ['src/main.tsx'],
  outdir: 'dist',
  sourcemap: 'linked',
  conditions: ['metric'],
  plugins: [inline()],
});
