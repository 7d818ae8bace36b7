// Holds the plugin against test262's tests of the language and of the Array methods. See docs/evidence.md.
const fs = require('node:fs');
const path = require('node:path');
const { InvalidArgumentError, program } = require('commander');
const { judge } = require('./judge');
const { listTests, readRuns } = require('./suite');

const LEAST_SHARE_GONE = 0.8;

function parseShard(text) {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Expected a shard such as 1/4.');
  return { index, count };
}

function selectTests(checkout, { filter = '', shard = { index: 1, count: 1 } }) {
  for (const folder of ['harness', 'test/language']) {
    if (!fs.existsSync(path.join(checkout, folder)))
      program.error(`${checkout} is no test262 checkout: it has no ${folder}.`);
  }
  const names = listTests(checkout).filter((name) => name.includes(filter));
  if (names.length === 0) program.error(`No path under test/ contains "${filter}".`);
  return names.filter((_, at) => at % shard.count === shard.index - 1);
}

const increment = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);

function printCounts(counts) {
  for (const [key, count] of [...counts].sort((a, b) => b[1] - a[1])) console.log(`  ${key}: ${count}`);
}

async function main(checkout, options) {
  const names = selectTests(checkout, options);
  const total = { runs: 0, passing: 0, failing: 0, calls: 0, left: 0, members: 0, loops: 0, generators: 0 };
  const exceptions = new Map();
  const skips = new Map();

  for (const [at, name] of names.entries()) {
    if (process.stderr.isTTY) process.stderr.write(`${at}/${names.length}\r`);
    for (const run of readRuns(path.resolve(checkout), name)) {
      total.runs++;
      const verdict = await judge(run);
      if (!verdict) continue;
      total.passing++;
      total.calls += verdict.calls;
      for (const kind of ['members', 'loops', 'generators']) total[kind] += verdict[kind] ?? 0;
      total.left += verdict.left;
      for (const code of verdict.skips) increment(skips, code);
      if (!verdict.failure) continue;
      if (verdict.exception) increment(exceptions, verdict.exception);
      else total.failing++;
      const label = verdict.exception ? `EXCEPTION (${verdict.exception})` : 'FAIL';
      console.log(`${label} ${name} (${run.mode}): ${verdict.failure.split('\n')[0]}`);
    }
  }

  const share = total.calls === 0 ? 0 : 1 - total.left / total.calls;
  console.log(`${names.length} files, ${total.runs} runs, ${total.passing} pass uncompiled`);
  console.log(`Failing compiled: ${total.failing}, apart from the listed exceptions`);
  printCounts(exceptions);
  console.log(`Uses of methods, accessors and constructors inlined: ${total.members}`);
  console.log(`Array methods made loops: ${total.loops}. Generators fused: ${total.generators}`);
  console.log(
    `Marked calls gone: ${total.calls - total.left} of ${total.calls} (${(share * 100).toFixed(1)}%). Skips:`,
  );
  printCounts(skips);
  // The share is a target for the whole suite: some folders are all eval or all parameter defaults.
  if (total.failing > 0 || (!options.filter && share < LEAST_SHARE_GONE)) process.exitCode = 1;
}

// Tests leave promises rejected on purpose. Those are of the tests' realms; one of ours is a fault in this script.
process.on('unhandledRejection', (reason, promise) => {
  if (promise instanceof Promise) throw reason;
});

void program
  .name('npm run test262 --')
  .argument('<checkout>', 'a checkout of tc39/test262')
  .option('--filter <text>', 'only tests whose path under test/ contains the text')
  .option('--shard <i/n>', 'only every nth test, starting from the ith', parseShard)
  .action(main)
  .parseAsync();
