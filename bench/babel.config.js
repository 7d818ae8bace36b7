// For Metro. React Native's preset lowers neither three's static blocks nor zod's `export * as`.
module.exports = {
  presets: ['module:@react-native/babel-preset'],
  plugins: ['@babel/plugin-transform-class-static-block', '@babel/plugin-transform-export-namespace-from'],
};
