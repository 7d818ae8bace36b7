const { spawnSync } = require('node:child_process');
const Failure = require('./failure');

const TIMEOUT_MS = 600_000;

/** Runs a command to its end and returns what it printed. `what` names it in an error. */
module.exports = function spawn(what, [command, ...args], input) {
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
    input,
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    maxBuffer: 2 ** 28,
  });
  if (error) throw new Failure(`${what} could not run: ${error.message}`);
  if (status !== 0) throw new Failure(`${what} ended with ${signal ?? `status ${status}`}:\n${stderr.slice(-2000)}`);
  return stdout;
};
