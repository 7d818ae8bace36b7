// The property test at length, outside jest. See docs/evidence.md.
const { InvalidArgumentError, program } = require('commander');
const { ALONE, BESIDE_PRESET_ENV } = require('./compile');
const { checkPrograms, shareGone } = require('./property');

const BATCH = 1000;

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1 to 999999999.');
  return Number(text);
}

const options = program
  .name('npm run test:long --')
  .option('--programs <n>', 'how many programs to check', wholeNumber, 100_000)
  .option('--seed <n>', `the first seed; each ${BATCH} programs take the next`, wholeNumber, 1)
  .option('--preset-env', 'compile beside preset-env')
  .option('--keep-going', 'after a failure, go on with the next seed')
  .parse()
  .opts();

const setups = options.presetEnv ? BESIDE_PRESET_ENV : ALONE;
const total = { programs: 0, events: 0, failures: 0, written: 0, left: 0 };

for (let batch = 0; batch * BATCH < options.programs; batch++) {
  const seed = options.seed + batch;
  const result = checkPrograms({ setups, seed, count: Math.min(BATCH, options.programs - batch * BATCH) });
  if (result.failure) {
    total.failures++;
    console.log(`${result.failure}\n`);
    if (options.keepGoing) continue;
    break;
  }
  total.programs += result.programs;
  total.events += result.events;
  total.written += result.calls.written;
  total.left += result.calls.left;
  console.log(`Seed ${seed}: clean, ${total.programs} programs after ${Math.round(process.uptime())} s`);
}

console.log(`${total.failures} failures. ${total.programs} programs clean, with ${total.events} events compared.`);
if (total.written > 0) console.log(`${(shareGone(total) * 100).toFixed(1)}% of ${total.written} marked calls gone.`);
process.exitCode = total.failures > 0 ? 1 : 0;
