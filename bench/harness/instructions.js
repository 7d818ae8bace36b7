// Counts the processor's instructions under valgrind. A count does not depend on what else the machine is doing.
const { readFileSync, writeFileSync } = require('node:fs');
const spawn = require('./spawn');

/**
 * Runs the script that `scriptFor(timing)` gives twice, the second time with twice as many runs.
 * The difference leaves out start-up and warming up.
 */
module.exports = function countInstructions(what, engine, file, scriptFor, stretch) {
  const { flags = [], env = [] } = engine.counting;
  const runs = engine.counting.runs * stretch;
  const valgrind = ['valgrind', '--tool=cachegrind', '--cache-sim=no', `--cachegrind-out-file=${file}.out`];
  const [short, long] = [runs, 2 * runs].map((count) => {
    writeFileSync(file, scriptFor({ runs: count }));
    const { results } = JSON.parse(spawn(what, ['env', ...env, ...valgrind, ...engine.command, ...flags, file]));
    return { results, total: Number(/^summary: (\d+)/m.exec(readFileSync(`${file}.out`, 'utf8'))[1]) };
  });
  return { cost: (long.total - short.total) / runs, results: long.results };
};
