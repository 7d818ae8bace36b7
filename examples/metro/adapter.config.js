const { getDefaultConfig } = require('@react-native/metro-config');
const { withInline } = require('babel-preset-inline/metro');

module.exports = withInline(getDefaultConfig(__dirname));
