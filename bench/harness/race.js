// Times the variants of one task against each other. Each gets a fresh process in every round, so none sees
// another's type feedback or garbage, and they take turns, so none has a quiet spell to itself.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const writeBundleScript = require('./bundle-script');
const engines = require('./engines');
const Failure = require('./failure');
const countInstructions = require('./instructions');
const inScratchFolder = require('./scratch');
const { driving, script } = require('./script');
const spawn = require('./spawn');

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

function time(what, engine, fileFor, { stretch, untilFirstResult }) {
  const { warmUpMs, sampleMs, samples } = engine.timing;
  const file = fileFor(
    untilFirstResult ? { runs: 0 } : { warmUpMs: warmUpMs * stretch, sampleMs: sampleMs * stretch, samples },
  );
  const start = performance.now();
  const printed = spawn(what, [...engine.command, file]);
  const elapsed = performance.now() - start;
  const { ms, results } = JSON.parse(printed);
  return { cost: untilFirstResult ? elapsed : ms, results };
}

/** `code` is either the modules that `script` takes, or a bundle that sets `globalThis.job`. */
function writeScript(engine, file, code, input, timing) {
  if (typeof code === 'string') return writeBundleScript(engine, file, code, driving('globalThis.job', input, timing));
  writeFileSync(file, script(mapValues(code, engine.lower), input, timing));
  return file;
}

function raceOnEngine({ name, variants, input }, engine, options, folder) {
  const { rounds, instructions } = options;
  const measure = instructions ? countInstructions : time;
  const entrants = Object.entries(variants).map(([variant, code], index) => {
    // Lowering and compiling are slow, so every round runs the same files.
    const files = {};
    const fileFor = (timing) => {
      const file = path.join(folder, `${index}-${timing.runs ?? 'timed'}.cjs`);
      return (files[file] ??= writeScript(engine, file, code, input, timing));
    };
    return { variant, fileFor, times: [] };
  });

  let expected;
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const { variant, fileFor, times } = entrants[(round + turn) % entrants.length];
      const what = `${name} (${variant}) on ${engine.label}`;
      const { cost, results } = measure(what, engine, fileFor, options);
      expected ??= results[0];
      if (results.some((result) => result === null || result !== expected)) {
        throw new Failure(`${what} does not give the result that ${entrants[0].variant} first gave.`);
      }
      times.push(Number(cost.toPrecision(4)));
    }
  }
  return Object.fromEntries(entrants.map(({ variant, times }) => [variant, times]));
}

/**
 * Returns milliseconds or instructions per run, as `{ [engine]: { [variant]: [one a round] } }`.
 * With `untilFirstResult`, they are those of a whole process that runs the task once.
 */
module.exports = function race(task, options) {
  console.error(`  ${task.name}`);
  return inScratchFolder((folder) =>
    Object.fromEntries(options.engines.map((id) => [id, raceOnEngine(task, engines[id], options, folder)])),
  );
};
