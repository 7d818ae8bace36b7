module.exports = {
  presets: ['module:@react-native/babel-preset', ['inline', { sources: ['src/layout.ts'] }]],
};
