// Runs every fixture through the Babel that is installed in the working folder.
// `npm test` holds Babel 7's output to the expected files. This one must give the same program, and it is run too.
const assert = require('node:assert/strict');
const babel7 = require('@babel/core');
const { babelOptions, compileFixture, listFixtures, runFixture } = require('../support/fixtures');

const babel8 = require(require.resolve('@babel/core', { paths: [process.cwd()] }));

const decisionsOf = ({ metadata }) => metadata.inlining.map((decision) => ({ ...decision, message: undefined }));

/** The two versions differ in how they print: in quotes, parentheses and line breaks. */
function reprint(code, options) {
  return babel7.transformSync(code, { ...options, minified: true, comments: false }).code;
}

async function checkFixture(fixture) {
  const [old, current] = [babel7, babel8].map((babel) => compileFixture(babel, fixture));
  assert.deepEqual(decisionsOf(current), decisionsOf(old));
  assert.equal(reprint(current.code, babelOptions(fixture)), reprint(old.code, babelOptions(fixture)));
  const expected = await runFixture(fixture, fixture.input, { withGlobalNofn: true });
  assert.deepEqual(await runFixture(fixture, current.code), expected);
}

async function main() {
  const checks = listFixtures().map((fixture) => ({ name: fixture.name, check: () => checkFixture(fixture) }));
  let held = 0;
  for (const { name, check } of checks) {
    try {
      await check();
      held++;
    } catch (error) {
      console.error(`${name}: ${error.message}\n`);
      process.exitCode = 1;
    }
  }
  console.log(`${held} fixtures hold on Babel ${babel8.version}, and ${checks.length - held} do not.`);
}

void main();
