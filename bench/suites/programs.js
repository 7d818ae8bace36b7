// Whole programs, bundled by stock Metro: as they are, and with a profile that was recorded on another input.
const { rmSync, statSync } = require('node:fs');
const path = require('node:path');
const { minify } = require('../compilers/terser');
const writeBundleScript = require('../harness/bundle-script');
const { hermes } = require('../harness/engines');
const race = require('../harness/race');
const inScratchFolder = require('../harness/scratch');
const bundleWithMetro = require('../metro');
const PROGRAMS = require('../programs');
const record = require('../programs/record');
const { dependencies } = require('../package.json');

// Two rounds make one sample, and an interval needs eight samples.
const ROUNDS = 16;
// A run takes far longer than a workload's, so timing needs more time and counting needs fewer runs.
const STRETCH = { timed: 4, counted: 1 / 25 };
// The bundle that is built first changes from one round to the next.
const BUILD_ORDER = ['plain', 'inlined', 'inlined', 'plain'];

const CLI = path.join(__dirname, '../../packages/preset/dist/cli.js');

/** Gives `use` the path of a fresh profile. It lies in the project's root, since it names files from there. */
function withProfile(program, use) {
  const profile = path.join(__dirname, '..', `${program.name}.${process.pid}.profile.json`);
  const recording = bundleWithMetro(program.name, { entry: program.entry, options: {} }, ['BABEL_INLINE=record']);
  try {
    inScratchFolder((folder) => record(program, recording, { cli: CLI, folder, profile }));
    return use(profile);
  } finally {
    rmSync(profile, { force: true });
  }
}

function buildAll({ name, entry }, profile, order) {
  const options = {
    plain: undefined,
    inlined: { profile },
    assumed: { profile, assume: ['plainData', 'finalMethods'] },
  };
  const bundles = {};
  const buildTimes = { plain: [], inlined: [], assumed: [] };
  for (const variant of [...order, 'assumed']) {
    const start = performance.now();
    bundles[variant] = bundleWithMetro(name, { entry, options: options[variant] });
    buildTimes[variant].push(Math.round(performance.now() - start));
  }
  return { bundles, buildTimes };
}

const bytecodeSize = (bundle) =>
  inScratchFolder((folder) => statSync(writeBundleScript(hermes, path.join(folder, 'app.js'), bundle, '')).size);

function measureProgram(program, options) {
  const { name, job } = program;
  const order = options.instructions ? BUILD_ORDER.slice(0, 2) : BUILD_ORDER;
  const { bundles, buildTimes } = withProfile(program, (profile) => buildAll(program, profile, order));
  const { plain, inlined } = bundles;
  const timesOf = (variants, engines, settings) =>
    race(
      { name, variants, input: program.measure() },
      {
        rounds: ROUNDS,
        ...options,
        ...settings,
        engines: options.engines.filter((id) => engines.includes(id)),
        stretch: options.stretch * STRETCH[options.instructions ? 'counted' : 'timed'],
      },
    );
  return {
    name,
    version: dependencies[program.package ?? name],
    job,
    ...(options.instructions && { counted: true }),
    times: { ...timesOf(bundles, ['hermes']), ...timesOf({ plain, inlined }, ['v8', 'jsc']) },
    firstResult: timesOf({ plain, inlined }, ['hermes'], { untilFirstResult: true }).hermes,
    bytes: { plain: minify(plain).length, inlined: minify(inlined).length },
    bytecode: { plain: bytecodeSize(plain), inlined: bytecodeSize(inlined) },
    buildTimes,
  };
}

function printProgram(program) {
  const { name, entry } = program;
  console.log(withProfile(program, (profile) => bundleWithMetro(name, { entry, options: { profile } })));
}

const chosen = ({ wants }) => PROGRAMS.filter(({ name }) => wants(name));

module.exports = {
  names: PROGRAMS.map(({ name }) => name),
  countsInstructions: true,
  measure: (options) => chosen(options).map((program) => measureProgram(program, options)),
  print: (options) => chosen(options).forEach(printProgram),
};
