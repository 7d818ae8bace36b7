// Makes a fresh clone usable: installs when nothing is installed, and builds. Arguments go to the build.
const { execFileSync, execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

if (existsSync(path.join(root, 'node_modules', '.package-lock.json'))) {
  execFileSync(process.execPath, [path.join(__dirname, 'build.js'), ...process.argv.slice(2)], { stdio: 'inherit' });
} else {
  console.error('Installing the dependencies, once. This takes about a minute.');
  // The flags of the npm command that we are part of, as in `npm pack --workspace x --dry-run`, are not for this one.
  const inherited = /^npm_config_(workspaces?|dry_run|json)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // Installing builds everything, through the prepare script. Standard output is left to the command that follows.
  execSync('npm ci --include=dev --no-audit --no-fund', { cwd: root, env, stdio: ['ignore', 2, 2] });
}
