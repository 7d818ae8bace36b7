const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { installedFile } = require('../harness/install');
const spawn = require('../harness/spawn');
const { babel } = require('./babel');

const SYSTEMS = { linux: 'linux', darwin: 'macos', win32: 'windows' };
const COMPILER = installedFile(`google-closure-compiler-${SYSTEMS[process.platform]}`, 'compiler');

// Advanced mode renames properties. That gains no speed, and the input and the result must keep their names.
function externsFor(source) {
  const names = new Set();
  const visitor = {
    'MemberExpression|ObjectProperty'({ node }) {
      if (!node.computed) names.add((node.property ?? node.key).name);
    },
  };
  babel(source, [{ visitor }]);
  return ['var module = {};', ...[...names].map((name) => `module.${name};`)].join('\n');
}

module.exports = function closure(source) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-bench-'));
  const externs = path.join(folder, 'externs.js');
  const flags = [
    '--compilation_level=ADVANCED',
    '--language_out=ECMASCRIPT_2020',
    '--rewrite_polyfills=false',
    '--emit_use_strict',
    '--assume_function_wrapper',
    '--warning_level=QUIET',
    '--formatting=PRETTY_PRINT',
    `--externs=${externs}`,
  ];
  try {
    writeFileSync(externs, externsFor(source));
    return spawn('Closure Compiler', [COMPILER, ...flags], source);
  } finally {
    rmSync(folder, { recursive: true });
  }
};
