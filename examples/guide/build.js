import { inline } from 'babel-preset-inline/esbuild';
import { build } from 'esbuild';

await build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', plugins: [inline()] });
