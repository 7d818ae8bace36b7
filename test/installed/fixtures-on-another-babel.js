// Runs every fixture through the Babel that is installed in the working folder.
// `npm test` holds Babel 7's output to the expected files. This one must give the same program.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const babel7 = require('@babel/core');
const { FOLDER: PROJECTS, readFixture } = require('../modules/fixtures');
const { babelOptions, compileFixture, listFixtures, runFixture } = require('../support/fixtures');
const { writeFiles } = require('../support/folders');

const app = process.cwd();
const otherBabel = require(require.resolve('@babel/core', { paths: [app] }));

const decisionsOf = ({ metadata }) => metadata.inlining.map((decision) => ({ ...decision, message: undefined }));

/** The two versions differ in how they print: in quotes, parentheses and line breaks. */
function reprint(code, options) {
  const forgetParentheses = {
    visitor: {
      Expression: ({ node }) => {
        delete node.extra?.parenthesized;
      },
    },
  };
  return babel7.transformSync(code, { ...options, plugins: [forgetParentheses], minified: true, comments: false }).code;
}

function compileAlike(fixture) {
  // Asking for the tree has the scope data rebuilt too.
  const [old, current] = [babel7, otherBabel].map((babel) => compileFixture(babel, fixture, { ast: true }));
  assert.deepEqual(decisionsOf(current), decisionsOf(old));
  assert.equal(reprint(current.code, babelOptions(fixture)), reprint(old.code, babelOptions(fixture)));
  return current.code;
}

async function checkFixture(fixture) {
  const expected = await runFixture(fixture, fixture.input, { withGlobalNofn: true });
  assert.deepEqual(await runFixture(fixture, compileAlike(fixture)), expected);
}

/** A fixture of several modules. */
function checkProject(name) {
  const { files, options } = readFixture(path.join(PROJECTS, name));
  const root = writeFiles(path.join(app, 'projects', name), { 'package.json': {}, ...files });
  process.chdir(root);
  for (const [file, input] of Object.entries(files)) {
    if (/\.[jt]sx?$/.test(file))
      compileAlike({ inputFile: path.join(root, file), input, sourceType: 'module', options });
  }
}

async function main() {
  const checks = [
    ...listFixtures().map((fixture) => ({ name: fixture.name, check: () => checkFixture(fixture) })),
    ...fs.readdirSync(PROJECTS).map((name) => ({ name: `modules/${name}`, check: async () => checkProject(name) })),
  ];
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
  console.log(`${held} fixtures hold on Babel ${otherBabel.version}, and ${checks.length - held} do not.`);
}

void main();
