// Whole programs on published packages. In each folder, app.js sets `globalThis.job`, and inputs.js gives it one input
// to record with and another to measure with. A program stays here whatever it gains.
const { readdirSync } = require('node:fs');
const path = require('node:path');

module.exports = readdirSync(__dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({ name, entry: path.join(__dirname, name, 'app.js'), ...require(`./${name}/inputs`) }));
