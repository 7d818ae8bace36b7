// A profile only chooses. With any profile, a program does what it did. test/bundles has the same for Metro's link step.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { mapValues, range } = require('lodash');
const { generateProject, traced } = require('../bundles/generate-linked');
const { mixed } = require('../differential/modes/mixed');
const { alone } = require('../differential/modes/plain');
const { profiled } = require('../differential/modes/profiled');
const { unmarked, unmarkedAssuming } = require('../differential/modes/unmarked');
const { checkPrograms, shareDiscarded, shareGone } = require('../differential/property');
const { compile } = require('../support/compile');
const { temporaryFolders } = require('../support/folders');
const { randomProfile, seeded } = require('../support/profiles');

const makeFolder = temporaryFolders();

describe.each(['recorded', 'stale', 'random'])('with a %s profile', (kind) => {
  test.each([
    ['functions', alone, 30, 'hotCalls'],
    ['classes, generators and Array methods', mixed, 12, 'guarded'],
    ['classes that get patched', unmarked, 12, 'guarded'],
    ['short-lived objects of such classes', unmarkedAssuming, 60, 'regions'],
  ])('generated programs of %s leave the same trace', (_, mode, count, figure) => {
    const result = checkPrograms({ mode: profiled(mode, [kind]), count, seed: 1 });
    expect(result.failure).toBeUndefined();
    expect(shareDiscarded(result)).toBeLessThan(0.3);
    expect(shareGone(result[figure])).toBeGreaterThan(0.1);
  });
});

/** Compiles each file by itself, and runs them as CommonJS. */
function runProject(files, folder, options) {
  const factories = mapValues(files, (text, name) => {
    if (name.endsWith('.json')) return `module.exports = ${text}`;
    const { code } = compile(text, options, { filename: path.join(folder, name) });
    return compile(code, {}, { presets: [['@babel/preset-env', { targets: { node: 20 } }]] }).code;
  });
  const bundle = `var factories = ${JSON.stringify(factories)}, modules = {};
    function require(name) {
      name = name.slice(2) + (name.endsWith('.json') ? '' : '.js');
      if (!modules[name]) {
        var module = (modules[name] = { exports: {} });
        Function('module', 'exports', factories[name]).call(module.exports, module, module.exports);
      }
      return modules[name].exports;
    }
    require('./main');`;
  const realm = vm.createContext();
  return { trace: JSON.parse(vm.runInContext(traced(bundle), realm)), realm, bundle };
}

test('generated projects, with their wrappers and lowered classes, leave the same trace', () => {
  let guards = 0;
  const seeds = range(1, 1 + Number(process.env.PROJECT_RUNS ?? 4));
  for (const seed of seeds) {
    const [files, folder] = [generateProject(seed), makeFolder()];
    const { trace } = runProject(files, folder, { profile: false });
    const optionsWith = (name) => ({ profile: path.join(folder, name), functions: { maxSize: 100_000 } });
    process.env.BABEL_INLINE = 'record';
    const recorded = JSON.parse(runProject(files, folder, optionsWith('none.json')).realm.inlineProfile());
    delete process.env.BABEL_INLINE;
    for (const [kind, profile] of Object.entries({ recorded, random: randomProfile(files, seeded(seed), recorded) })) {
      fs.writeFileSync(path.join(folder, kind), JSON.stringify(profile));
      const result = runProject(files, folder, optionsWith(kind));
      expect({ seed, kind, trace: result.trace }).toEqual({ seed, kind, trace });
      guards += result.bundle.match(/=== \w+\$/g)?.length ?? 0;
    }
  }
  expect(guards).toBeGreaterThan(seeds.length);
});

test('a call that the profile says reached a generator is not taken to run no code', () => {
  const source = [
    'function* body() {}',
    "function pass(value) { log('passed'); return String(value); }",
    'function ask(make) { return pass(make()); }',
    "ask(() => log('made'));",
  ].join('\n');
  const profile = randomProfile({ 'main.cjs': source }, seeded(1));
  profile.files['main.cjs'].calls = { '3:28': [50, {}], '3:33': [50, { 'main.cjs:1:0': 50 }] };
  const folder = makeFolder({ 'profile.json': profile });
  const [filename, profileFile] = ['main.cjs', 'profile.json'].map((name) => path.join(folder, name));
  const { code } = compile(source, { profile: profileFile }, { filename });
  const trace = [];
  vm.runInNewContext(code, { log: (line) => trace.push(line) });
  expect(code).not.toContain('pass(make');
  expect(trace).toEqual(['made', 'passed']);
});
