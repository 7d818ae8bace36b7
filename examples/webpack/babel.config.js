module.exports = {
  presets: [['inline', { sources: ['src/text.js'] }]],
};
