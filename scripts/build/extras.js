const fs = require('node:fs');
const path = require('node:path');
const { PACKAGES, ROOT } = require('./entries');

function writeExtras() {
  for (const folder of fs.readdirSync(PACKAGES).filter((name) => name.startsWith('babel-plugin-'))) {
    fs.copyFileSync(path.join(ROOT, 'LICENSE'), path.join(PACKAGES, folder, 'LICENSE'));
    // Messages point to them.
    fs.cpSync(path.join(ROOT, 'docs'), path.join(PACKAGES, folder, 'docs'), {
      recursive: true,
      filter: (file) => !file.endsWith('.png'),
    });
  }
  // Metro with package exports off looks for a file of the subpath's name.
  forward(path.join(ROOT, 'runtime.js'), './packages/babel-plugin-nofn/dist/runtime.js');
  forward(path.join(PACKAGES, 'babel-plugin-nofn', 'runtime.js'), './dist/runtime.js');
}

function forward(file, target) {
  fs.writeFileSync(file, `module.exports = require('${target}');\n`);
}

module.exports = { writeExtras };
