// The property: a program leaves the same trace compiled as it does uncompiled.
const { parseSync } = require('@babel/core');
const fc = require('fast-check');
const { compileWithoutPlugins, createCompiler } = require('./compile');
const { programs } = require('./generator');
const { traceOf } = require('./trace');

// Counted in the text, so that the figures do not rest on the engine's own report.
const SITES = {
  calls: /(?<!function )\bf\d+(\.call)?\(/g,
  loops: /\bnofn\./g,
  flags: /\b__DEV__\b/g,
};

function firstDifference(expected, actual) {
  const at = [...expected, undefined].findIndex((event, index) => event !== actual[index]);
  return at < 0 ? undefined : `event ${at}: expected ${expected[at] ?? 'the end'}, got ${actual[at] ?? 'the end'}`;
}

/** Shrinking can orphan a `break` or repeat a name; a program fresh from the generator must be valid. */
function traceOriginal(program) {
  try {
    if (program.isShrunk) parseSync(program.source, { configFile: false, sourceType: program.setup.sourceType });
    return traceOf(program.source);
  } catch (error) {
    fc.pre(!program.isShrunk);
    throw error;
  }
}

function tracePresetEnvAlone(program) {
  try {
    return traceOf(compileWithoutPlugins(program));
  } catch (error) {
    return [`preset-env fails: ${error.message}`];
  }
}

function check(program, compile, tally) {
  const original = traceOriginal(program);
  // How deep the stack goes is outside the promise, and differs between two runs of the same text.
  fc.pre(!original.includes('stack overflow'));
  // preset-env has no dead zone, and its helpers touch proxies. Only a program that it keeps the meaning of can judge us.
  if (program.setup.env) fc.pre(!firstDifference(original, tracePresetEnvAlone(program)));
  const code = compile(program);
  const difference = firstDifference(original, traceOf(code));
  if (difference) throw new Error(`The traces differ at ${difference}\n\nCompiled:\n${code}`);

  if (program.isShrunk) return;
  tally.programs++;
  tally.events += original.length;
  if (program.awkward || program.auto) return;
  for (const [kind, pattern] of Object.entries(SITES)) {
    tally[kind].written += program.source.match(pattern)?.length ?? 0;
    tally[kind].left += code.match(pattern)?.length ?? 0;
  }
}

function describeFailure({ counterexample, errorInstance, seed, numRuns }) {
  if (!counterexample) return 'Too many programs were discarded.';
  const [{ source, setup, auto }] = counterexample;
  const tidySource = source.replaceAll(/^;?\n/gm, '');
  return [
    `Program ${numRuns} of seed ${seed}, shrunk, under ${JSON.stringify({ ...setup, auto })}:`,
    tidySource,
    errorInstance.message.startsWith('The traces differ') ? errorInstance.message : errorInstance.stack,
  ].join('\n\n');
}

/** Gives the counts, and `failure` if a program was miscompiled. `load` swaps in other builds of the plugins. */
function checkPrograms({ setups, count, seed, shrink = true, load }) {
  const compile = createCompiler(load);
  const tally = { programs: 0, events: 0 };
  for (const kind of Object.keys(SITES)) tally[kind] = { written: 0, left: 0 };
  const result = fc.check(
    fc.property(programs(setups), (program) => check(program, compile, tally)),
    { numRuns: count, seed, endOnFailure: !shrink },
  );
  return { ...tally, failure: result.failed ? describeFailure(result) : undefined };
}

const shareGone = ({ written, left }) => 1 - left / written;

module.exports = { checkPrograms, shareGone };
