const { inspect } = require('node:util');
const vm = require('node:vm');

/** Runs a script in a fresh realm, and returns what it logged and threw once its promises and timers are done. */
async function run(code, prelude = '') {
  const lines = [];
  const log = (...values) => void lines.push(values.map((value) => inspect(value, { depth: 8 })).join(' '));
  let timers = 0;
  const setTimer = (callback) => {
    timers++;
    return setTimeout(() => (timers--, callback()));
  };
  const context = vm.createContext({ log, setTimeout: setTimer });
  vm.runInContext(prelude, context);
  try {
    vm.runInContext(code, context, { timeout: 10_000 });
  } catch (error) {
    lines.push(`uncaught ${error?.name ?? inspect(error)}`);
  }
  do await new Promise((resolve) => setTimeout(resolve));
  while (timers > 0);
  return lines;
}

module.exports = { run };
