export default {
  presets: [['inline', { sources: ['src/vector.ts'] }]],
};
