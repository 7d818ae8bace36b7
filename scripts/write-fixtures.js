// Writes the expected output of the fixtures whose name contains the argument, and prints those that changed:
// read them before you commit.
const fs = require('node:fs');
const babel = require('@babel/core');
const { compileFixture, listFixtures, recordFixture } = require('../test/support/fixtures');

for (const fixture of listFixtures().filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  if (fixture.options.profile) fs.writeFileSync(fixture.options.profile, `${recordFixture(babel, fixture)}\n`);
  const output = `${compileFixture(babel, fixture).code}\n`;
  if (fs.existsSync(fixture.outputFile) && fs.readFileSync(fixture.outputFile, 'utf8') === output) continue;
  fs.writeFileSync(fixture.outputFile, output);
  console.log(`=== ${fixture.name}\n${output}`);
}
