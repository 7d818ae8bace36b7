import { inline } from 'babel-preset-inline/rspack';

const jsc = { parser: { syntax: 'typescript', tsx: true }, transform: { react: { pragma: 'tag' } }, target: 'es2022' };

export default {
  mode: 'none',
  entry: './src/main.tsx',
  devtool: 'source-map',
  cache: { type: 'persistent' },
  resolve: { conditionNames: ['metric', '...'] },
  module: { rules: [{ test: /\.tsx?$/, loader: 'builtin:swc-loader', options: { jsc } }] },
  plugins: [inline()],
};
