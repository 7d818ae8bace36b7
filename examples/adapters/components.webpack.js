import { inline } from 'babel-preset-inline/webpack';
import { VueLoaderPlugin } from 'vue-loader';

export default {
  mode: 'production',
  target: 'node',
  entry: './src/components/main.js',
  output: { filename: 'main.cjs' },
  optimization: { minimize: false },
  resolve: { conditionNames: ['svelte', '...'] },
  module: {
    rules: [
      { test: /\.ts$/, loader: 'esbuild-loader', options: { loader: 'ts' } },
      { test: /\.vue$/, loader: 'vue-loader' },
      { test: /\.svelte$/, loader: 'svelte-loader', options: { compilerOptions: { generate: 'server' } } },
    ],
  },
  plugins: [inline({ consts: { removeTags: ['DEBUG'] } }), new VueLoaderPlugin()],
};
