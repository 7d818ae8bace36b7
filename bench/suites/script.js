// A benchmark that is a script of its own, with a `--json` flag. It runs only when it is named.
const path = require('node:path');
const engines = require('../harness/engines');
const spawn = require('../harness/spawn');

module.exports = (name) => ({
  names: [name],
  onRequest: true,
  measure: () => JSON.parse(spawn(name, [...engines.v8.command, path.join(__dirname, '..', `${name}.js`), '--json'])),
});
