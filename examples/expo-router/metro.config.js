const { withInline } = require('babel-preset-inline/metro');
const { getDefaultConfig } = require('expo/metro-config');

module.exports = withInline(getDefaultConfig(__dirname));
