// Builds each case with and without the adapter, under the host that is named, and writes what came of it to a file.
// One process does all, since starting a host takes longer than these builds.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { promisify } = require('node:util');
const { CASES, COMMON } = require('./cases');

const [host, report] = process.argv.slice(2);
const load = createRequire(path.resolve('package.json'));
const pack = load(host).rspack ?? load(host);
const { inline } = load(`babel-preset-inline/${pack.rspackVersion ? 'rspack' : 'webpack'}`);

async function build({ config, options }, at, isInlined) {
  const own = config(pack, { at, load });
  const stats = await promisify(pack)({
    mode: 'none',
    target: 'node',
    context: at(),
    entry: ['./probe.js', './main.js'],
    output: { path: at('dist') },
    ...own,
    plugins: [...(own.plugins ?? []), ...(isInlined ? [inline(options)] : [])],
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const { stdout, stderr } = spawnSync(process.execPath, [at('dist/main.js')], { encoding: 'utf8' });
  return {
    prints: [...errors.map(({ message }) => message), stdout, stderr].join('').trim(),
    warnings: warnings.flatMap(({ message }) => /\[([A-Z]+_[A-Z_]+)\]/.exec(message)?.[1] ?? []),
    bundle: fs.readFileSync(at('dist/main.js'), 'utf8'),
  };
}

async function buildAll() {
  const results = {};
  for (const each of CASES.filter(({ hosts }) => hosts?.test(host) ?? true)) {
    const folder = fs.mkdtempSync(path.resolve('case-'));
    const at = (file = '') => path.join(folder, file);
    const place = (file) => (fs.mkdirSync(path.dirname(at(file)), { recursive: true }), at(file));
    for (const [file, text] of Object.entries({ ...COMMON, ...each.files })) fs.writeFileSync(place(file), text);
    for (const [file, target] of Object.entries(each.links ?? {})) fs.symlinkSync(target, place(file));
    const attempt = (isInlined) => build(each, at, isInlined).catch((error) => ({ prints: error.stack }));
    results[each.name] = { plain: await attempt(false), inlined: await attempt(true) };
  }
  fs.writeFileSync(report, JSON.stringify(results));
}

// thread-loader keeps its workers.
void buildAll().then(() => process.exit());
