const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..', '..');

// A user's shell has neither the checkout's commands nor Jest's variables, and `CI` would stop hosts from watching.
const { NODE_ENV: _mode, JEST_WORKER_ID: _worker, CI: _ci, FORCE_COLOR: _colour, ...inherited } = process.env;
const ENV = {
  ...inherited,
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.endsWith(path.join('node_modules', '.bin')))
    .join(path.delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  // npx must run what is installed, and never fetch a package of that name.
  npm_config_yes: 'false',
  NEXT_TELEMETRY_DISABLED: '1',
  EXPO_NO_TELEMETRY: '1',
  EXPO_OFFLINE: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
};

/** `place` is a folder, or options with one. Gives what the command printed, and throws with all of its output if it fails. */
function run(place, command, ...args) {
  const options = {
    env: ENV,
    ...(typeof place === 'string' ? { cwd: place } : place),
    encoding: 'utf8',
    timeout: 480_000,
    maxBuffer: 2 ** 26,
  };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed\n${error ?? ''}${stdout}${stderr}`);
  return stdout.trim();
}

/** Copies what git would commit of a folder, so that uncommitted work is checked and build output is not. */
function copyTracked(from, to) {
  for (const file of run(from, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (file && fs.existsSync(path.join(from, file))) fs.cpSync(path.join(from, file), path.join(to, file));
  }
  return to;
}

/** Runs `npm pack` and gives the tarball's path. */
function pack(cwd, destination, ...flags) {
  const printed = run(cwd, 'npm', 'pack', '--silent', '--pack-destination', destination, ...flags);
  return path.join(destination, printed.split('\n').at(-1));
}

module.exports = { copyTracked, ENV, pack, ROOT, run };
