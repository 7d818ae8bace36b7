// Writes docs/skip-codes.md from the message catalogue.
const fs = require('node:fs');
const path = require('node:path');
const { loadSource } = require('./load-source');

const PAGE = path.join(__dirname, '..', 'docs', 'skip-codes.md');

function list(entries) {
  const fill = (text) =>
    text.replaceAll('`{name}`', '`name`').replaceAll('{name}', '_name_').replaceAll('{detail}', '…');
  return Object.entries(entries)
    .map(([code, { cause, advice }]) => `### ${code}\n\n${fill(cause)} ${advice}\n`)
    .join('\n');
}

function page() {
  const { SKIPS, WARNINGS, NOTES, ERRORS } = loadSource('packages/core/src/report/catalogue.ts');
  return `<!-- Written by scripts/skip-codes.js from packages/core/src/report/catalogue.ts. -->

# Skip codes

Every message starts with one of these codes, and a code keeps its meaning from release to release.

## Skips

The call or the constant stays as it was written, and the program still works. [The mark and \`onSkip\`](marks-and-options.md#marks) decide whether the build fails, warns or goes on quietly.

${list(SKIPS)}
## Warnings

These never stop the build.

${list(WARNINGS)}
## Notes

Only [\`explain\`](explain.md) shows these. They say what could be faster.

${list(NOTES)}
## Errors

These always stop the build.

${list(ERRORS)}`;
}

if (require.main === module) fs.writeFileSync(PAGE, page());

module.exports = { PAGE, page };
