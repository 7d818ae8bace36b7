// Folders outside the checkout, where nothing can be resolved from the checkout by accident.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** Call at the top of a test file. Gives a function that makes folders, all removed after the file's tests. */
function temporaryFolders() {
  let parent;
  afterAll(() => parent && fs.rmSync(parent, { recursive: true, force: true }));
  return (files = {}) => {
    parent ??= fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-')));
    return writeFiles(fs.mkdtempSync(path.join(parent, 'folder-')), files);
  };
}

/** Anything but a string is written as JSON. */
function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

module.exports = { temporaryFolders, writeFiles };
