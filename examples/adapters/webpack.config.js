import { inline } from 'babel-preset-inline/webpack';

export default {
  mode: 'none',
  entry: './src/main.tsx',
  devtool: 'source-map',
  cache: { type: 'filesystem' },
  resolve: { conditionNames: ['metric', '...'] },
  module: { rules: [{ test: /\.tsx?$/, loader: 'esbuild-loader' }] },
  plugins: [inline()],
};
