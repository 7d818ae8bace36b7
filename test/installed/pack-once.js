// Packing builds, so test files that run side by side cannot each do it.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pack, ROOT } = require('./shell');

module.exports = () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'inline-packed-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  process.env.PACKED_PRESET = pack(ROOT, folder);
};
