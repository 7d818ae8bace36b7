// Plain JavaScript, compiled alone or beside preset-env. The oracle is the source as written.
const { parseSync } = require('@babel/core');
const { compile, eitherOrder } = require('../compile');
const { traceOf } = require('../trace');
const { Discard, expectSameTrace, firstDifference, repeatable, unlessRejected } = require('../verdict');

/** Shrinking can orphan a `break` or repeat a name; a program fresh from the generator must be valid. */
function traceOriginal({ source, setup, isShrunk }, furnish) {
  if (!isShrunk) return traceOf(source, furnish);
  return unlessRejected('the parser', () => {
    parseSync(source, { configFile: false, sourceType: setup.sourceType });
    return traceOf(source, furnish);
  });
}

function compileBesideEnv(program, ours) {
  const { source, setup } = program;
  // Exports make the CommonJS transform rewrite every assignment to these names.
  const exported = setup.env?.modules && /^(let|var) a =/m.test(source) && !source.includes('run(() => {\n');
  const others = setup.env ? [[require('@babel/preset-env'), setup.env]] : [];
  return compile({ ...program, source: exported ? `${source}\nexport { a };` : source }, { ours, others });
}

/** `furnish` may add to the globals. */
const checkAmong = (furnish) => (program, ours) => {
  const expected = repeatable(traceOriginal(program, furnish));
  // preset-env has no dead zone, and its helpers touch proxies. Only a program that it keeps the meaning of can judge us.
  if (program.setup.env) {
    const lowered = unlessRejected('preset-env', () => traceOf(compileBesideEnv(program)));
    if (firstDifference(expected, lowered)) throw new Discard('preset-env alone changes it');
  }
  const code = compileBesideEnv(program, ours);
  const actual = traceOf(code, (realm) => (furnish?.(realm), program.onRealm?.(realm)));
  expectSameTrace(expected, actual, code);
  return { code, events: expected.length };
};
const check = checkAmong();

const alone = {
  check,
  setups: [
    ...eitherOrder({ sourceType: 'script' }),
    ...eitherOrder({ sourceType: 'script' }),
    ...eitherOrder({ sourceType: 'module' }),
  ],
};

const presetEnv = {
  check,
  setups: [
    ...eitherOrder({ sourceType: 'script', env: { targets: { ie: '11' }, modules: false } }),
    ...eitherOrder({ sourceType: 'module', env: { targets: { ie: '11' }, modules: 'commonjs' } }),
    ...eitherOrder({ sourceType: 'module', env: { targets: { node: '20' }, modules: 'commonjs' } }),
  ],
};

module.exports = { alone, checkAmong, presetEnv };
