// The property test at length, outside jest. See docs/evidence.md.
const { InvalidArgumentError, Option, program } = require('commander');
const { loaderOf } = require('./compile');
const { checkPrograms, shareDiscarded, shareGone } = require('./property');

const BATCH = 1000;

function fromToolchains(name) {
  try {
    return require(`../toolchains/generated/${name}`);
  } catch (error) {
    if (error.code !== 'MODULE_NOT_FOUND') throw error;
    return program.error(`${error.message.split('\n')[0]}. Run \`npm ci --prefix test/toolchains\` first.`);
  }
}

const MODES = [
  ['--preset-env', 'compile beside preset-env', () => require('./modes/plain').presetEnv],
  [
    '--typescript',
    'write TypeScript, keep the types, and strip them with tsc',
    () => require('./modes/typescript').typescript,
  ],
  ['--objects', 'write classes, accessors and carried objects', () => require('./modes/objects').objects],
  [
    '--assume',
    'write those so as to keep both assumptions, and assume them',
    () => require('./modes/objects').assuming,
  ],
  ['--flatten', 'write generators, Array methods and @flatten', () => require('./modes/flatten').flatten],
  ['--flatten-assume', 'write those so as to keep both assumptions', () => require('./modes/flatten').flattenAssuming],
  ['--unmarked', 'write unmarked classes under @flatten, and patch them', () => require('./modes/unmarked').unmarked],
  ['--unmarked-assume', 'write those so as to keep plainData', () => require('./modes/unmarked').unmarkedAssuming],
  ['--mixed', 'write all of those in each program', () => require('./modes/mixed').mixed],
  ['--forms', 'write namespaces, static instances and arrow fields', () => require('./modes/forms').forms],
  ['--jsx', 'write JSX', () => require('./modes/jsx').jsx],
  ['--react-compiler', 'compile components beside React Compiler', () => fromToolchains('react/mode')],
  ['--solid', 'compile JSX beside Solid', () => fromToolchains('solid/mode')],
].map(([flag, description, load]) => ({ option: new Option(flag, description), load }));

const FIGURES = {
  calls: 'marked calls gone',
  hotCalls: 'unmarked calls gone',
  guarded: 'programs have a guard on a callee',
  methods: 'method calls gone or guarded',
  generators: 'calls of generators gone',
  regions: 'flattened functions have a fast copy',
  loops: 'nofn calls gone',
  components: 'components and hooks compiled by React Compiler',
  outlined: 'callbacks that React Compiler moved out are not called by name',
};

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1 to 999999999.');
  return Number(text);
}

function checkout(folder) {
  const load = loaderOf(folder);
  try {
    load('babel-plugin-nofn');
  } catch {
    throw new InvalidArgumentError('Expected a checkout of this repository that has been built.');
  }
  return load;
}

program
  .name('npm run test:long --')
  .option('--programs <n>', 'how many programs to check', wholeNumber, 100_000)
  .option('--seed <n>', `the first seed; each ${BATCH} programs take the next`, wholeNumber, 1)
  .option('--profiled', 'take the marks out, and inline by a recorded, a stale or a random profile')
  .option('--keep-going', 'after a failure, go on with the next seed')
  .option('--plugins <checkout>', 'test the plugins as built in another checkout', checkout);
for (const { option } of MODES) {
  program.addOption(
    option.conflicts(MODES.filter((it) => it.option !== option).map((it) => it.option.attributeName())),
  );
}
const options = program.parse().opts();

const chosen = MODES.find(({ option }) => options[option.attributeName()])?.load() ?? require('./modes/plain').alone;
const mode = options.profiled ? require('./modes/profiled').profiled(chosen) : chosen;
const total = { programs: 0, events: 0, failures: 0, discarded: [] };
for (const kind of Object.keys(FIGURES)) total[kind] = { written: 0, left: 0 };

for (let batch = 0; batch * BATCH < options.programs; batch++) {
  const seed = options.seed + batch;
  const count = Math.min(BATCH, options.programs - batch * BATCH);
  const result = checkPrograms({ mode, seed, count, load: options.plugins });
  total.programs += result.programs;
  total.events += result.events;
  total.discarded.push(...result.discarded);
  for (const kind of Object.keys(FIGURES)) {
    total[kind].written += result[kind]?.written ?? 0;
    total[kind].left += result[kind]?.left ?? 0;
  }
  if (result.failure) {
    total.failures++;
    console.log(`${result.failure}\n`);
    if (options.keepGoing) continue;
    break;
  }
  console.log(`Seed ${seed}: clean, ${total.programs} programs after ${Math.round(process.uptime())} s`);
}

const percent = (share) => `${(share * 100).toFixed(1)}%`;

console.log(`${total.failures} failures. ${total.programs} programs clean, with ${total.events} events compared.`);
for (const [kind, words] of Object.entries(FIGURES)) {
  if (total[kind].written > 0) console.log(`${percent(shareGone(total[kind]))} of ${total[kind].written} ${words}.`);
}
const reasons = [...new Set(total.discarded)].map(
  (reason) => `${total.discarded.filter((it) => it === reason).length} as ${String(reason)}`,
);
console.log(
  reasons.length > 0 ? `${percent(shareDiscarded(total))} discarded: ${reasons.join(', ')}.` : 'None discarded.',
);
process.exitCode = total.failures > 0 ? 1 : 0;
