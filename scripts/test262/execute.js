// Runs one test in a realm of its own, as test262's INTERPRETING.md asks of a host.
const fs = require('node:fs');
const path = require('node:path');
const { setImmediate: nextTurn } = require('node:timers/promises');
const vm = require('node:vm');

const TIMEOUT = { timeout: 20_000 };
// Nothing in a test waits for a timer or for input, so one that is silent after this many turns will stay so.
const TURNS = 20;

const harnessCache = new Map();

function harnessScript(file) {
  if (!harnessCache.has(file)) harnessCache.set(file, new vm.Script(fs.readFileSync(file, 'utf8'), { filename: file }));
  return harnessCache.get(file);
}

function createRealm(print) {
  const context = vm.createContext(vm.constants?.DONT_CONTEXTIFY);
  const host = {
    global: vm.runInContext('globalThis', context),
    evalScript: (code) => vm.runInContext(code, context),
    createRealm: () => createRealm(print).$262,
  };
  return Object.assign(context, { print, $262: host });
}

/** A test that imports itself gets the code under test; its fixtures are read as they are. */
function createLoader(context, run, code) {
  const modules = new Map();
  const evaluations = new Map();

  function load(specifier) {
    const file = path.resolve(path.dirname(run.file), specifier);
    if (!modules.has(file)) {
      const text = file === run.file ? code : fs.readFileSync(file, 'utf8');
      modules.set(file, new vm.SourceTextModule(text, { context, importModuleDynamically: evaluate }));
    }
    return modules.get(file);
  }

  async function linkAndEvaluate(module) {
    if (module.status === 'unlinked') await module.link(load);
    // Node 20 aborts when asked to evaluate a module that is paused in a top-level await.
    if (module.status === 'linked' || module.status === 'errored') await module.evaluate(TIMEOUT);
    return module;
  }

  async function evaluate(specifier) {
    const module = load(specifier);
    if (!evaluations.has(module)) evaluations.set(module, linkAndEvaluate(module));
    return evaluations.get(module);
  }

  return evaluate;
}

async function start(run, code, print) {
  const context = createRealm(print);
  for (const file of run.harness) harnessScript(file).runInContext(context);
  const evaluate = createLoader(context, run, code);
  if (run.mode === 'module') await evaluate(run.file);
  // Node never frees a script that has a loader.
  else
    new vm.Script(code, /\bimport\b/.test(code) ? { importModuleDynamically: evaluate } : {}).runInContext(
      context,
      TIMEOUT,
    );
}

function describeThrown(error) {
  return Object(error) === error ? `${error.constructor?.name}: ${error.message}` : `thrown: ${String(error)}`;
}

/** Gives nothing if `code` passes as this run, or else the reason. */
async function failureOf(run, code) {
  let printed;
  let outcome = '';
  start(run, code, (text) => (printed ??= text)).then(
    () => (outcome = 'returned'),
    (error) => (outcome = describeThrown(error)),
  );
  for (let turn = 0; turn < TURNS && (!outcome || (run.isAsync && !printed)); turn++) await nextTurn();

  if (!outcome) return 'did not finish';
  if (run.expectedError)
    return outcome.startsWith(`${run.expectedError}:`) ? undefined : `no ${run.expectedError}: ${outcome}`;
  if (outcome !== 'returned') return outcome;
  return !run.isAsync || printed === 'Test262:AsyncTestComplete' ? undefined : (printed ?? 'did not call $DONE');
}

module.exports = { failureOf };
