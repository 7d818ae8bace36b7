// The engines and peers are large, so they live in bench/node_modules and are installed on first use.
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { dependencies } = require('../package.json');
const Failure = require('./failure');

const folder = path.join(__dirname, '..');

/** A file of an installed package, whether or not the package exports it. */
const installedFile = (...parts) => path.join(folder, 'node_modules', ...parts);

const installedText = (...parts) => readFileSync(installedFile(...parts), 'utf8');

function isInstalled([name, version]) {
  const manifest = installedFile(name, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
}

function installWhenMissing() {
  if (Object.entries(dependencies).every(isInstalled)) return;
  console.error('Installing the engines and peers into bench/node_modules (about 600 MB)');
  const { status } = spawnSync('npm ci --no-audit --no-fund', { cwd: folder, shell: true, stdio: 'inherit' });
  if (status !== 0) throw new Failure('Installing failed. Run `npm ci` in bench/ to see why.');
}

module.exports = { installedFile, installedText, installWhenMissing };
