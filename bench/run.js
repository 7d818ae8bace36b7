const { Argument, InvalidArgumentError, Option, program } = require('commander');
const ENGINES = require('./harness/engines');
const Failure = require('./harness/failure');
const { installWhenMissing } = require('./harness/install');
const report = require('./report');
const { publish, save } = require('./report/publish');
const scriptSuite = require('./suites/script');
const { VARIANTS } = require('./workloads');

const SUITES = {
  workloads: require('./suites/workloads'),
  shapes: require('./suites/shapes'),
  auto: require('./suites/auto'),
  metro: require('./suites/metro'),
  programs: require('./suites/programs'),
  build: require('./suites/build'),
  'cross-file': scriptSuite('cross-file'),
  adapters: scriptSuite('adapters'),
  'async-loop': scriptSuite('async-loop'),
};
const DEFAULT_SUITES = Object.keys(SUITES).filter((name) => !SUITES[name].onRequest);

function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above zero.');
  return Number(text);
}

function listOption(flags, description, choices) {
  const known = [...new Set(choices)];
  return new Option(flags, `${description}: ${known.join(', ')}`).argParser((text, earlier = []) => {
    const names = text.split(',');
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new InvalidArgumentError(`'${unknown}' is not one of ${known.join(', ')}.`);
    return [...earlier, ...names];
  });
}

function run(suiteNames, flags) {
  if (flags.redraw) return publish();
  const { only, engine, variant, print, update, ...settings } = flags;
  // Only a run by the documented method may become the published figures.
  const publishes = Object.keys(flags).every((flag) => update && ['only', 'update'].includes(flag));
  if (update && !publishes) throw new Failure('--update takes no other option than --only.');
  const options = {
    wants: (name) => only?.includes(name) ?? true,
    engines: engine ?? Object.keys(ENGINES),
    variants: variant ?? (print ? ['ours'] : Object.keys(VARIANTS)),
    stretch: 1,
    ...(flags.instructions && { rounds: 1 }),
    ...settings,
  };
  const chosen = (suiteNames.length > 0 ? suiteNames : DEFAULT_SUITES)
    .filter((name) => SUITES[name].names.some(options.wants))
    .filter((name) => !print || SUITES[name].print)
    .filter((name) => !flags.instructions || SUITES[name].countsInstructions);
  if (chosen.length === 0) throw new Failure('Nothing in the chosen suites matches these options.');

  installWhenMissing();
  for (const name of chosen) {
    if (print) {
      SUITES[name].print(options);
      continue;
    }
    console.error(`Measuring ${name}`);
    const entries = SUITES[name].measure(options);
    console.log(`\n${Object.values(report(name, entries)).join('\n\n')}\n`);
    if (publishes) {
      save(name, entries, only !== undefined);
      publish();
    }
  }
}

const taskNames = DEFAULT_SUITES.flatMap((name) => SUITES[name].names);

program
  .name('npm run bench --')
  .description('Runs the benchmarks. With no option, also rewrites bench/results.json, the chart and the docs tables.')
  .addArgument(new Argument('[suites...]', `by default ${DEFAULT_SUITES.join(', ')}`).choices(Object.keys(SUITES)))
  .addOption(listOption('-o, --only <names>', 'tasks, with commas between', taskNames))
  .addOption(listOption('-e, --engine <names>', 'engines', Object.keys(ENGINES)))
  .addOption(listOption('-v, --variant <names>', 'variants of a workload, timed beside hand', Object.keys(VARIANTS)))
  .option('-p, --print', 'print the compiled code instead of timing it')
  .option('-r, --rounds <count>', 'how often each variant is measured', positiveInteger)
  .option('-s, --stretch <factor>', 'warm up and sample this many times longer', positiveInteger)
  .option('--max-size <nodes>', 'the size budget for the auto and metro suites', positiveInteger)
  .option('--instructions', 'count instructions under valgrind instead of timing')
  .option('--update', 'with --only: put these figures in place of the published ones, and keep the rest')
  .option('--dry', 'print the tables and write nothing')
  .option('--redraw', 'rewrite the chart and the tables from bench/results.json without measuring')
  .action((suiteNames, flags) => {
    try {
      run(suiteNames, flags);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      program.error(error.message);
    }
  })
  .parse();
