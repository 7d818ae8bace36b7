// With any profile, a bundle that went through the link step does what the plain one does.
// LINK_RUNS=200 builds more projects, from the seed LINK_SEED on.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const fc = require('fast-check');
const { mapKeys, range } = require('lodash');
const { programs } = require('../differential/generator');
const { mixed } = require('../differential/modes/mixed');
const { furnisherOf: forFlatten } = require('../differential/modes/flatten');
const { furnisherOf: forObjects } = require('../differential/modes/objects');
const { withoutMarks } = require('../differential/modes/profiled');
const { traceOf } = require('../differential/trace');
const { firstDifference } = require('../differential/verdict');
const { writeFiles } = require('../support/folders');
const { randomProfile, seeded, withColdFunctions } = require('../support/profiles');
const { generateProject } = require('./generate-linked');
const { MODERN, openLinker, traceOnHermes, traceOnNode } = require('./linker');

const FIRST = Number(process.env.LINK_SEED ?? 1);
const SEEDS = range(FIRST, FIRST + Number(process.env.LINK_RUNS ?? 8));
const GUARD = /=== ?[\w$]+\$\d*\b|=== ?[\w$]+\$[ )]/g;

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-link-')));
const inFolder = (folder, files) => mapKeys(files, (_, name) => `${folder}/${name}`);
const settingsOf = (seed) => ({
  inlineRequires: !!(seed & 1),
  experimentalImportSupport: !!(seed & 2),
  minify: seed % 3 === 0,
  // For Hermes, Metro keeps classes, which only V1 has, and does not minify.
  unstable_transformProfile: seed % 3 === 1 ? 'hermes-stable' : 'default',
  ...(seed % 5 === 0 && MODERN),
});

/** A program of test/differential as a project of one module. */
function programOf(seed) {
  const arbitrary = programs([{ sourceType: 'script' }], mixed.dialect);
  // React Native's preset rejects static blocks.
  const { source } = fc.sample(arbitrary, { seed, numRuns: 20 }).find((each) => !each.source.includes('static {'));
  return { 'main.js': withoutMarks(source) };
}

let linker;
before(async () => {
  for (const seed of SEEDS) {
    writeFiles(root, inFolder(`project${seed}`, generateProject(seed)));
    writeFiles(root, inFolder(`earlier${seed}`, generateProject(seed, 1)));
    writeFiles(root, inFolder(`program${seed}`, programOf(seed)));
  }
  linker = await openLinker(root);
});
after(async () => {
  await linker.close();
  if (!process.env.KEEP) fs.rmSync(root, { recursive: true });
});

/** Builds a project with each profile, and compares what each of `engines` makes of it with the plain build. */
async function compare(project, settings, profiles, engines, tally) {
  const plain = (await linker.build(project, settings)).code;
  const expected = engines.map((run) => run(plain));
  for (const [kind, profile] of Object.entries(profiles)) {
    const { code } = await linker.build(project, settings, profile);
    const difference = engines.map((run, at) => firstDifference(expected[at], run(code))).find(Boolean);
    if (difference) {
      writeFiles(root, { [`${project}/plain.txt`]: plain, [`${project}/${kind}.txt`]: code });
      tally.failures.push(`${project}, ${kind} profile, ${JSON.stringify(settings)}: ${difference}`);
    }
    tally.bundles++;
    tally.fastCopies += Number(code.includes('hasMissed'));
    tally.events += expected[0].length;
    tally.guards[kind] = (tally.guards[kind] ?? 0) + (code.match(GUARD)?.length ?? 0);
  }
}

function check(t, { failures, ...figures }) {
  t.diagnostic(JSON.stringify(figures));
  assert.deepEqual(failures, [], `KEEP=1 keeps them in ${root}`);
  assert.ok(figures.events > figures.bundles * 10, 'too little ran');
  for (const [kind, guards] of Object.entries(figures.guards))
    assert.ok(guards > SEEDS.length, `too little was inlined by a ${kind} profile`);
}

/** Terser chooses other names, and keeps others, in a file that a worker has changed. */
const withoutMangledNames = (event) => event.replaceAll(/function [\w$]*/g, 'function');

const emptyTally = () => ({ failures: [], bundles: 0, events: 0, fastCopies: 0, guards: {} });

void test('generated projects leave the same trace on Node and on Hermes', async (t) => {
  const tally = emptyTally();
  for (const seed of SEEDS) {
    const [project, settings] = [`project${seed}`, settingsOf(seed)];
    const recorded = await linker.record(project, settings);
    const earlier = JSON.stringify(await linker.record(`earlier${seed}`, settings));
    const stale = JSON.parse(earlier.replaceAll(`earlier${seed}/`, `${project}/`));
    const random = randomProfile(inFolder(project, generateProject(seed)), seeded(seed), recorded);
    const partial = withColdFunctions(random, seeded(seed));
    const canRunOnHermes =
      !settings.customTransformOptions && (process.env.HERMES || settings.unstable_transformProfile === 'default');
    const engines = [traceOnNode, ...(canRunOnHermes ? [(code) => traceOnHermes(code, root)] : [])];
    const normalised = settings.minify ? engines.map((run) => (code) => run(code).map(withoutMangledNames)) : engines;
    await compare(project, settings, { recorded, stale, random, partial }, normalised, tally);
  }
  check(t, tally);
});

void test('generated programs of one module leave the same trace', async (t) => {
  const tally = emptyTally();
  for (const seed of SEEDS) {
    const [project, settings] = [`program${seed}`, settingsOf(seed)];
    let realm;
    const run = (code) => traceOf(code, (each) => [forObjects, forFlatten].forEach((make) => make()((realm = each))));
    // How deep the stack goes is outside the promise.
    if (run((await linker.build(project, settings, 'record')).code).includes('stack overflow')) continue;
    const recorded = JSON.parse(realm.inlineProfile());
    const random = randomProfile(inFolder(project, programOf(seed)), seeded(seed), recorded);
    const partial = withColdFunctions(random, seeded(seed));
    await compare(project, settings, { recorded, random, partial }, [run], tally);
  }
  check(t, tally);
});
