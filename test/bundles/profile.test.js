// From a recording build to a build that uses the profile, under each bundler.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { writeFiles } = require('../support/folders');
const { CALLS, callsIn, FILES, OPTIONS, PRINTED, stepsCalledIn } = require('../support/profiled-project');
const { pluginsFor } = require('./hosts');
const { HERMES, MAPPING_HOSTS } = require('./mapping-hosts');

const CLI = path.join(__dirname, '../../packages/preset/dist/cli.js');
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-profile-')));
after(() => fs.rmSync(root, { recursive: true }));

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const ALL_STEPS = stepsCalledIn(JSON.stringify(FILES));

function whileRecording(build) {
  process.env.BABEL_INLINE = 'record';
  return build().finally(() => delete process.env.BABEL_INLINE);
}

async function recorded(build, files) {
  const folder = writeFiles(fs.mkdtempSync(path.join(root, 'app-')), { 'package.json': { type: 'module' }, ...files });
  const { file } = await whileRecording(() => build(folder, path.join(folder, 'recording'), OPTIONS));
  const printed = node(folder, CLI, 'record', '--', 'node', file).split('\n')[0];
  assert.match(printed, PRINTED);
  return { folder, printed, profile: fs.readFileSync(path.join(folder, 'inline.profile.json'), 'utf8') };
}

const AS_COMMONJS = {
  ...FILES,
  'node_modules/kit/package.json': { name: 'kit' },
  'node_modules/kit/index.js': FILES['node_modules/kit/index.js'].replace(
    /export[^]*/,
    "exports.fold = fold;\nexports.cold = require('./cold.js').cold;",
  ),
  'node_modules/kit/cold.js': FILES['node_modules/kit/cold.js'].replace('export const ', 'exports.'),
};

for (const name of ['esbuild', 'Rollup', 'Rolldown', 'Vite', 'webpack']) {
  // Rollup alone cannot read CommonJS.
  for (const files of name === 'Rollup' ? [FILES] : [FILES, AS_COMMONJS]) {
    test(`${name} records and uses a profile of ${files === FILES ? 'an ES module' : 'CommonJS'}`, async () => {
      const build = MAPPING_HOSTS[name];
      const { folder, printed, profile } = await recorded(build, files);
      assert.deepEqual(callsIn(profile), CALLS);

      const built = async (out, options) => {
        const { file } = await build(folder, path.join(folder, out), { ...OPTIONS, ...options });
        assert.equal(node(folder, file).trim(), printed);
        return fs.readFileSync(file, 'utf8');
      };
      const code = await built('ours');
      assert.deepEqual(stepsCalledIn(code), ['coldStep(coldStep']);
      assert.doesNotMatch(code, /inlineProfile/);
      assert.deepEqual(stepsCalledIn(await built('none', { profile: false })), ALL_STEPS);
      fs.renameSync(path.join(folder, 'inline.profile.json'), path.join(folder, 'other.json'));
      assert.deepEqual(stepsCalledIn(await built('named', { profile: 'other.json' })), stepsCalledIn(code));
    });
  }
}

test('old Hermes runs a recording build, also deep in methods, and gives its counts as text', async () => {
  const main = `const walker = { down: function (n) { return n === 0 ? 0 : 1 + this.down(n - 1); } };
    print(walker.down(5000));
    print(globalThis.inlineProfile());`;
  const folder = writeFiles(fs.mkdtempSync(path.join(root, 'app-')), { 'src/main.js': main });
  const { file } = await whileRecording(() => MAPPING_HOSTS.esbuild(folder, path.join(folder, 'out'), {}));
  const [result, counts] = execFileSync(HERMES, ['-w', file], { encoding: 'utf8' }).split('\n');
  assert.equal(result, '5000');
  writeFiles(folder, { 'counts.json': counts });
  node(folder, CLI, 'record', '--from', 'counts.json');
  const profile = fs.readFileSync(path.join(folder, 'inline.profile.json'), 'utf8');
  assert.deepEqual(callsIn(profile), ['src/main.js 5000 src/main.js:1:23']);
});

test('a development build uses no profile', async () => {
  const { folder } = await recorded(MAPPING_HOSTS.esbuild, FILES);
  const { outputFiles } = await require('esbuild').build({
    absWorkingDir: folder,
    entryPoints: ['src/main.js'],
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"development"' },
    plugins: pluginsFor('esbuild', OPTIONS),
  });
  assert.deepEqual(stepsCalledIn(outputFiles[0].text), ALL_STEPS);
});

test("webpack's cache on disk and Rollup's cache see the profile change", async () => {
  const { folder, profile } = await recorded(MAPPING_HOSTS.esbuild, FILES);
  const entry = path.join(folder, 'src/main.js');
  const kit = {
    name: 'kit',
    resolveId: (id) => (id === 'kit' ? path.join(folder, 'node_modules/kit/index.js') : null),
  };
  const options = { ...OPTIONS, profile: path.join(folder, 'inline.profile.json'), summary: false };
  let cache;
  async function stepsWith(text) {
    writeFiles(folder, { 'inline.profile.json': text });
    const bundle = await (
      await import('rollup')
    ).rollup({ input: entry, cache, plugins: [pluginsFor('rollup', options), kit] });
    ({ cache } = bundle);
    assert.ok(bundle.watchFiles.includes(options.profile));
    await require('./hosts').runWebpack({
      mode: 'production',
      context: folder,
      entry,
      cache: { type: 'filesystem', cacheDirectory: path.join(folder, 'cache') },
      optimization: { minimize: false },
      plugins: pluginsFor('webpack', options),
      output: { path: path.join(folder, 'out') },
    });
    const codes = [
      (await bundle.generate({})).output[0].code,
      fs.readFileSync(path.join(folder, 'out/main.js'), 'utf8'),
    ];
    return codes.map((code) => stepsCalledIn(code).length);
  }
  const empty = JSON.stringify({ ...JSON.parse(profile), files: {} });
  assert.deepEqual(
    [await stepsWith(empty), await stepsWith(profile), await stepsWith(empty)],
    [
      [3, 3],
      [1, 1],
      [3, 3],
    ],
  );
});
