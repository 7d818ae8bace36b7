// Runs a program in a realm of its own and gives what it did.
const fs = require('node:fs');
const vm = require('node:vm');
const { installWorld } = require('./world');

const TIMEOUT = { timeout: 5000 };

const world = new vm.Script(`(${installWorld.toString()})()`);
const callClosures = new vm.Script('callClosures()');
// Loaded inside the realm, so that its arrays and errors are the program's own.
const runtime = new vm.Script(`globalThis.nofn = ((module) => {
  ${fs.readFileSync(require.resolve('babel-plugin-nofn/runtime'), 'utf8')}
  return module.exports;
})({ exports: {} });`);

/** Throws a SyntaxError if `code` is not a program. `furnish` may add to the realm's globals. */
function traceOf(code, furnish) {
  const script = new vm.Script(code);
  const realm = vm.createContext(vm.constants?.DONT_CONTEXTIFY, { microtaskMode: 'afterEvaluate' });
  const observer = world.runInContext(realm);
  if (code.includes('nofn')) runtime.runInContext(realm);
  furnish?.(realm);
  realm.callClosures = observer.callClosures;
  for (const stage of [script, callClosures]) {
    // A script that throws leaves its promise jobs queued; the next stage runs them.
    observer.attempt(() => stage.runInContext(realm, { ...TIMEOUT, displayErrors: false }));
  }
  return [...observer.trace];
}

module.exports = { traceOf };
