module.exports = {
  mode: 'production',
  entry: './src/main.js',
  module: {
    rules: [{ test: /\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: { cacheDirectory: true } }],
  },
};
