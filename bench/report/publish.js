// Keeps the results file, and writes the chart and the generated parts of the docs from it.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const ENGINES = require('../harness/engines');
const Failure = require('../harness/failure');
const report = require('.');
const chart = require('./chart');
const { table } = require('./markdown');

const root = path.join(__dirname, '..', '..');
const RESULTS = path.join(root, 'bench', 'results.json');
const PAGES = ['README.md', 'docs/performance.md', 'bench/README.md'].map((page) => path.join(root, page));
const CHART = path.join(root, 'bench', 'workloads.svg');

const BLOCK = /(<!-- bench:([\w-]+) -->)[^]*?(<!-- \/bench -->)/g;

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench -->`. */
const fillBlocks = (page, blocks) =>
  page.replace(BLOCK, (old, open, name, close) => (name in blocks ? `${open}\n\n${blocks[name]}\n\n${close}` : old));

const readResults = () => (existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {});

/** The saved run with the entries of a partial one in place of its own. A table names one setup, so the two must share it. */
function mergeRuns(saved, run) {
  const setupOf = ({ machine, engines }) => [machine, ...engines].join(', ');
  if (!saved || setupOf(saved) !== setupOf(run)) {
    throw new Failure(`This suite has no saved figures from ${setupOf(run)}. Run all of it, without --only.`);
  }
  const byName = new Map([...saved.entries, ...run.entries].map((entry) => [entry.name, entry]));
  return { ...run, entries: [...byName.values()] };
}

function save(suite, entries, isPartial) {
  const cpus = os.cpus();
  const run = {
    date: new Date().toISOString().slice(0, 10),
    machine: `${cpus[0].model.trim()}, ${cpus.length} cores, ${os.type()} ${os.arch()}`,
    engines: Object.values(ENGINES).map(({ version }) => version),
    entries,
  };
  const results = readResults();
  const json = JSON.stringify({ ...results, [suite]: isPartial ? mergeRuns(results[suite], run) : run }, null, 2);
  // One line for each list of times.
  writeFileSync(
    RESULTS,
    `${json.replace(/\[\n([^[\]{}]+)\]/g, (_, items) => `[${items.trim().replace(/\n */g, ' ')}]`)}\n`,
  );
}

function setups(results) {
  const suitesBySetup = new Map();
  for (const [suite, { date, machine, engines }] of Object.entries(results)) {
    const setup = JSON.stringify([date, machine, engines.join(', ')]);
    suitesBySetup.set(setup, [...(suitesBySetup.get(setup) ?? []), suite]);
  }
  const rows = [...suitesBySetup].map(([setup, suites]) => [suites.join(', '), ...JSON.parse(setup)]);
  return table(['Suites', 'Date', 'Machine', 'Engines'], rows);
}

function publish() {
  if (!existsSync(RESULTS)) throw new Failure('There is no bench/results.json yet. Run `npm run bench` first.');
  const results = readResults();
  const blocks = { setup: setups(results) };
  for (const [suite, { entries }] of Object.entries(results)) Object.assign(blocks, report(suite, entries));
  if (results.workloads) {
    writeFileSync(CHART, chart(results.workloads.entries));
    blocks.chart = `![Bar chart of the geometric means in the tables below](${path.basename(CHART)})`;
  }
  for (const page of PAGES) {
    writeFileSync(page, fillBlocks(readFileSync(page, 'utf8'), blocks));
  }
}

module.exports = { fillBlocks, mergeRuns, publish, save };
