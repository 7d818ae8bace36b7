const engines = require('../harness/engines');
const spawn = require('../harness/spawn');

/** A cold build, in a process of its own. `request` is for ./bundle.js, and `env` holds items such as `NAME=value`. */
module.exports = function bundleWithMetro(name, request, env = []) {
  const command = ['env', ...env, ...engines.v8.command, require.resolve('./bundle')];
  return spawn(`Bundling ${name}`, command, JSON.stringify(request));
};
