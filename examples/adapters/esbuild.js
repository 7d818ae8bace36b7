import { inline } from 'babel-preset-inline/esbuild';
import { build, context } from 'esbuild';

const options = {
  entryPoints: ['src/main.tsx'],
  bundle: true,
  outdir: 'dist',
  sourcemap: true,
  conditions: ['metric'],
  plugins: [inline()],
};

if (process.argv.includes('--watch')) await (await context(options)).watch();
else await build(options);
