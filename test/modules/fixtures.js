const fs = require('node:fs');
const path = require('node:path');

const FOLDER = path.join(__dirname, '..', '..', 'fixtures', 'modules');

function readFixture(file) {
  const [input] = fs.readFileSync(file, 'utf8').split(/^=== /m);
  const sections = input.split(/^--- /m).slice(1);
  const { options = '{}', ...files } = Object.fromEntries(sections.map((section) => section.split(/\n([^]*)/, 2)));
  return { input, files, options: { sources: ['**/*'], onSkip: 'ignore', ...JSON.parse(options) } };
}

module.exports = { FOLDER, readFixture };
