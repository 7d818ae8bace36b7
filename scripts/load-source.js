const path = require('node:path');
const vm = require('node:vm');
const { buildSync } = require('esbuild');

/** The exports of a TypeScript file that no bundle exports, by its path from the root. */
function loadSource(file) {
  const entryPoints = [path.join(__dirname, '..', file)];
  const [{ text }] = buildSync({ entryPoints, bundle: true, globalName: 'source', write: false }).outputFiles;
  return vm.runInNewContext(`${text}; source`);
}

module.exports = { loadSource };
