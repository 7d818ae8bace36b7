const { mkdtempSync, rmSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** Gives `use` an empty folder, which is removed afterwards. */
module.exports = function inScratchFolder(use) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-bench-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
};
