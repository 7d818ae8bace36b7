const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { fingerprint } = require('babel-preset-inline');

module.exports = mergeConfig(getDefaultConfig(__dirname), {
  cacheVersion: fingerprint(['src/layout.ts'], __dirname),
});
