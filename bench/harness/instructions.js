// Counts the processor's instructions under valgrind. A count does not depend on what else the machine is doing.
const { readFileSync } = require('node:fs');
const spawn = require('./spawn');

/**
 * Runs the file that `fileFor(timing)` gives twice, the second time with twice as many runs.
 * The difference leaves out start-up and warming up.
 */
module.exports = function countInstructions(what, engine, fileFor, { stretch, untilFirstResult }) {
  const { flags = [], env = [] } = engine.counting;
  function count(runs) {
    const file = fileFor({ runs });
    const valgrind = ['valgrind', '--tool=cachegrind', '--cache-sim=no', `--cachegrind-out-file=${file}.out`];
    const { results } = JSON.parse(spawn(what, ['env', ...env, ...valgrind, ...engine.command, ...flags, file]));
    return { results, cost: Number(/^summary: (\d+)/m.exec(readFileSync(`${file}.out`, 'utf8'))[1]) };
  }
  if (untilFirstResult) return count(0);
  const runs = Math.round(engine.counting.runs * stretch);
  const [short, long] = [runs, 2 * runs].map(count);
  return { cost: (long.cost - short.cost) / runs, results: long.results };
};
