// TypeScript, compiled with its types kept and then stripped by tsc. The oracle is tsc alone.
const vm = require('node:vm');
const { parseSync } = require('@babel/core');
const { compile, eitherOrder } = require('../compile');
const { typescript: dialect } = require('../generator/typescript');
const { traceOf } = require('../trace');
const { Difference, Discard, expectSameTrace, repeatable, unlessRejected } = require('../verdict');
const { addReact } = require('./jsx');
const { strip } = require('./tsc');

const decorators = new vm.Script(`((log) => {
  const clock = { Clock: class Clock {} };
  let isLoaded = false;
  globalThis.require = (name) => (isLoaded || log('load', name), (isLoaded = true), clock);
  globalThis.decorate = (value) => (target, key, place) => void log('decorate', value, target, key, typeof place);
  Reflect.metadata = (key, value) => () => void log(key, value);
})(log)`);

function furnish(realm) {
  addReact(realm);
  decorators.runInContext(realm);
}

const extensionOf = ({ hasJsx }) => (hasJsx ? 'tsx' : 'ts');

const optionsOf = (setup) => ({
  filename: setup.filename ?? `program.${extensionOf(setup)}`,
  parserOpts: { plugins: ['typescript', 'decorators-legacy', ...(setup.hasJsx ? ['jsx'] : [])] },
});

function expectToParse(code, setup) {
  try {
    parseSync(code, { configFile: false, highlightCode: false, sourceType: setup.sourceType, ...optionsOf(setup) });
  } catch (error) {
    throw new Difference(`The output does not parse: ${error.message.split('\n')[0]}`, code);
  }
}

// tsc is given no library, so it misses the built-ins that loops use.
const isBuiltIn = (problem) => /'(\w+)'/.exec(problem)?.[1] in vm.runInNewContext('globalThis');

function compare({ source, setup, onRealm }, code) {
  const [before, after] = strip([source, code], extensionOf(setup));
  if (before.syntax.length > 0) throw new Discard('tsc rejects it', { cause: before.syntax[0] });
  const expected = repeatable(unlessRejected('Node', () => traceOf(before.code, furnish)));
  expectToParse(code, setup);
  const newProblems = after.names.filter((problem) => !before.names.includes(problem) && !isBuiltIn(problem));
  const [problem] = [...after.syntax, ...newProblems];
  if (problem) throw new Difference(`tsc finds a new error: ${problem}`, code);
  const actual = traceOf(after.code, (realm) => (furnish(realm), onRealm?.(realm)));
  expectSameTrace(expected, actual, code);
  return { code, events: expected.length };
}

/** Babel refuses some valid TypeScript, and prints some wrongly, such as `(a < b) > (c, d)` as a generic call. */
function discardIfBabelFails(program) {
  const printed = unlessRejected('Babel', () => compile(program, optionsOf(program.setup)));
  try {
    compare(program, printed);
  } catch (error) {
    throw error instanceof Discard ? error : new Discard('Babel alone changes it', { cause: error });
  }
}

function check(program, ours) {
  try {
    return compare(program, compile(program, { ours, ...optionsOf(program.setup) }));
  } catch (error) {
    if (!(error instanceof Discard)) discardIfBabelFails(program);
    throw error;
  }
}

const typescript = {
  check,
  dialect,
  extensionsOf: (setup) => [extensionOf(setup)],
  setups: [...eitherOrder({ sourceType: 'module' }), { sourceType: 'script' }, { sourceType: 'module', hasJsx: true }],
};

module.exports = { typescript };
