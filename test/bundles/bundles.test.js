// BUNDLE_RUNS=500 BUNDLE_SEED=1000 builds many more projects, and others. A project that differs is kept, and named.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { chunk, difference, mapValues, range, uniq } = require('lodash');
const { writeFiles } = require('../support/folders');
const { earlierVersionOf, randomProfile, seeded, withoutAnyMark } = require('../support/profiles');
const { projectOf } = require('./generate');
const { HOSTS, reachableText } = require('./hosts');

const runs = Number(process.env.BUNDLE_RUNS ?? 12);
const firstSeed = Number(process.env.BUNDLE_SEED ?? 0);
/** Metro takes a second to start, so it builds this many projects each time. */
const BATCH = 10;
const OPTIONS = [{}, { functions: { auto: true } }, { consts: { define: { __DEV__: false } } }];

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-bundles-')));
after(() => fs.rmSync(root, { recursive: true }));

async function observe({ modules, text, run }) {
  const lines = [];
  const log = (...values) => void lines.push(values.join(' '));
  await run({ log, yes: true, no: false, one: 1 }).catch((error) => log('throws', error.name));
  const names = modules.flatMap((file) => /(\bm\d|widget)(\/index)?\.js$|dual\/index\.\w+$/.exec(file)?.[0] ?? []);
  return { lines, modules: uniq(names.map((name) => name.replace(/(\/index)?\.js$/, ''))), text };
}

const markersIn = ({ text }, kind) => uniq(text.match(new RegExp(`${kind}_[a-z\\d]+(_[a-z\\d]+)?`, 'g'))).sort();

function compare(plain, ours, loud, reachable) {
  assert.ok(!plain.lines.some((line) => line.startsWith('throws')), 'the plain build throws');
  assert.deepEqual(ours.lines, plain.lines, 'the logs differ');
  const loudIn = ({ modules }) => modules.filter((name) => loud.has(name)).sort();
  assert.deepEqual(loudIn(ours), loudIn(plain), 'a module with effects has come or gone');
  assert.deepEqual(markersIn(ours, 'EFFECT'), markersIn(plain, 'EFFECT'), 'an effect or a style has come or gone');
  const gained = [
    ...difference(ours.modules, plain.modules),
    ...difference(markersIn(ours, 'TEXT'), markersIn({ text: plain.text + reachable }, 'TEXT')),
  ];
  assert.deepEqual(gained, [], `the bundle has gained ${gained.join(', ')}`);
}

async function record(files) {
  const folder = writeFiles(fs.mkdtempSync(path.join(root, 'recording-')), files);
  process.env.BABEL_INLINE = 'record';
  await HOSTS.esbuild(root, {})
    .build(folder, path.join(folder, 'out'))
    .finally(() => delete process.env.BABEL_INLINE);
  const script = `Object.assign(globalThis, { log() {}, yes: true, no: false, one: 1 });
    import('./out/main.js').then(() => done).then(() => console.log(inlineProfile()));`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: folder, encoding: 'utf8' }));
}

/** The project without its marks, and with a recorded, a stale or a random profile in their place. */
async function withProfile(marked, seed) {
  const files = withoutAnyMark(marked);
  const recorded = await record(seed % 4 === 1 ? earlierVersionOf(files, seeded(seed)) : files);
  return { ...files, 'inline.profile.json': seed % 4 < 2 ? recorded : randomProfile(files, seeded(seed), recorded) };
}

// Under Metro a profile is for the link step, which any-profile.test.js has.
const CASES = Object.keys(HOSTS).flatMap((name) => [
  [name, false],
  ...(name.startsWith('Metro') ? [] : [[name, true]]),
]);

for (const [name, isProfiled] of CASES) {
  const open = HOSTS[name];
  test(`${name} bundles the same with and without ${isProfiled ? 'a profile' : 'us'}`, async (context) => {
    const failures = [];
    let changed = 0;
    for (const seeds of chunk(range(firstSeed, firstSeed + runs), Math.min(BATCH, Math.ceil(runs / OPTIONS.length)))) {
      const options = { onSkip: 'ignore', ...OPTIONS[Math.floor(seeds[0] / seeds.length) % OPTIONS.length] };
      const batch = fs.mkdtempSync(path.join(root, 'batch-'));
      const projects = seeds.map((seed) => ({ seed, folder: path.join(batch, `${seed}`), ...projectOf(seed) }));
      for (const { seed, folder, files } of projects)
        writeFiles(folder, isProfiled ? await withProfile(files, seed) : files);
      const hosts = { plain: await open(root), ours: await open(root, options) };

      for (const { seed, folder, loud } of projects) {
        const built = async (side) => observe(await hosts[side].build(folder, path.join(folder, side)));
        try {
          const [plain, ours] = [await built('plain'), await built('ours')];
          if (ours.text !== plain.text) changed++;
          writeFiles(
            folder,
            mapValues({ 'plain.txt': plain, 'ours.txt': ours }, ({ lines, modules, text }) =>
              [...lines, modules, text].join('\n'),
            ),
          );
          compare(plain, ours, loud, await reachableText(folder));
        } catch (error) {
          const kept = fs.mkdtempSync(path.join(os.tmpdir(), `inline-seed-${seed}-`));
          fs.cpSync(folder, kept, { recursive: true });
          failures.push(`${kept} ${JSON.stringify(options)}: ${error.message.split('\n')[0]}`);
        }
      }
      await Promise.all(Object.values(hosts).map((host) => host.close?.()));
      fs.rmSync(batch, { recursive: true });
    }
    context.diagnostic(`${changed} of ${runs} bundles changed, and ${failures.length} differ in what they do or hold`);
    assert.ok(failures.length === 0, failures.join('\n'));
    assert.ok(changed > runs / 2, 'too little was inlined for this to show anything');
  });
}
