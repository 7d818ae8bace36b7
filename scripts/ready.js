// Makes a fresh clone usable: installs when nothing is installed, and builds.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const installed = existsSync(path.join(root, 'node_modules', '.package-lock.json'));

// Installing builds too, through the prepare script.
execSync(installed ? 'npm run --silent build' : 'npm ci --include=dev --no-audit --no-fund', {
  cwd: root,
  stdio: 'inherit',
});
