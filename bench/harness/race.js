// Times the variants of one task against each other. Each gets a fresh process in every round, so none sees
// another's type feedback or garbage, and they take turns, so none has a quiet spell to itself.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const engines = require('./engines');
const Failure = require('./failure');
const script = require('./script');
const spawn = require('./spawn');

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

function raceOnEngine({ name, variants, input }, engine, { rounds, stretch }, folder) {
  const { warmUpMs, sampleMs, samples } = engine.timing;
  const timing = { warmUpMs: warmUpMs * stretch, sampleMs: sampleMs * stretch, samples };
  const entrants = Object.entries(variants).map(([variant, modules], index) => {
    const file = path.join(folder, `${index}.cjs`);
    writeFileSync(file, script(mapValues(modules, engine.lower), input, timing));
    return { variant, file, times: [] };
  });

  let expected;
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const { variant, file, times } = entrants[(round + turn) % entrants.length];
      const what = `${name} (${variant}) on ${engine.label}`;
      const { ms, results } = JSON.parse(spawn(what, [...engine.command, file]));
      expected ??= results[0];
      if (results.some((result) => result === null || result !== expected)) {
        throw new Failure(`${what} does not give the result that ${entrants[0].variant} first gave.`);
      }
      times.push(Number(ms.toPrecision(4)));
    }
  }
  return Object.fromEntries(entrants.map(({ variant, times }) => [variant, times]));
}

/** Returns milliseconds per run, as `{ [engine]: { [variant]: [one a round] } }`. */
module.exports = function race(task, options) {
  console.error(`  ${task.name}`);
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-bench-'));
  try {
    return Object.fromEntries(options.engines.map((id) => [id, raceOnEngine(task, engines[id], options, folder)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
};
