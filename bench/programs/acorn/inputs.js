const { installedText } = require('../../harness/install');

const file = (task, sourceType, name) => ({ task, sourceType, text: installedText(name) });

module.exports = {
  job: 'lint, outline and highlight source files',
  record: () => [
    file('lint', 'script', 'earcut/src/earcut.js'),
    file('highlight', 'script', 'commander/lib/option.js'),
  ],
  measure: () => [
    file('outline', 'script', 'commander/lib/help.js'),
    file('outline', 'module', 'three/src/math/Quaternion.js'),
    file('lint', 'module', 'three/src/core/Raycaster.js'),
    file('highlight', 'module', 'lodash-es/debounce.js'),
  ],
};
