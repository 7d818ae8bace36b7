// Times the variants of one task against each other. Each gets a fresh process in every round, so none sees
// another's type feedback or garbage, and they take turns, so none has a quiet spell to itself.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const engines = require('./engines');
const Failure = require('./failure');
const countInstructions = require('./instructions');
const script = require('./script');
const spawn = require('./spawn');

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

function time(what, engine, file, scriptFor, stretch) {
  const { warmUpMs, sampleMs, samples } = engine.timing;
  writeFileSync(file, scriptFor({ warmUpMs: warmUpMs * stretch, sampleMs: sampleMs * stretch, samples }));
  const { ms, results } = JSON.parse(spawn(what, [...engine.command, file]));
  return { cost: ms, results };
}

function raceOnEngine({ name, variants, input }, engine, { rounds, stretch, instructions }, folder) {
  const measure = instructions ? countInstructions : time;
  const entrants = Object.entries(variants).map(([variant, modules], index) => {
    const file = path.join(folder, `${index}.cjs`);
    const lowered = mapValues(modules, engine.lower);
    return { variant, file, scriptFor: (timing) => script(lowered, input, timing), times: [] };
  });

  let expected;
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const { variant, file, scriptFor, times } = entrants[(round + turn) % entrants.length];
      const what = `${name} (${variant}) on ${engine.label}`;
      const { cost, results } = measure(what, engine, file, scriptFor, stretch);
      expected ??= results[0];
      if (results.some((result) => result === null || result !== expected)) {
        throw new Failure(`${what} does not give the result that ${entrants[0].variant} first gave.`);
      }
      times.push(Number(cost.toPrecision(4)));
    }
  }
  return Object.fromEntries(entrants.map(({ variant, times }) => [variant, times]));
}

/** Returns milliseconds or instructions per run, as `{ [engine]: { [variant]: [one a round] } }`. */
module.exports = function race(task, options) {
  console.error(`  ${task.name}`);
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-bench-'));
  try {
    return Object.fromEntries(options.engines.map((id) => [id, raceOnEngine(task, engines[id], options, folder)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
};
