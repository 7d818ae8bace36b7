// One Metro server that builds projects as for a release, with whichever profile it is given.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { writeFiles } = require('../support/folders');
const { traced } = require('./generate-linked');
const { metroConfig } = require('./hosts');
const { HERMES } = require('./mapping-hosts');

/** The projects must be written under `root` already. */
async function openLinker(root, serializer = {}) {
  const transform = {};
  // The link step runs after Metro's cache, so most modules are compiled once.
  const cache = new Map();
  const store = {
    get: (key) => cache.get(key.toString('hex')) ?? null,
    set: (key, value) => void cache.set(key.toString('hex'), value),
  };
  const config = metroConfig(root, { functions: { maxSize: 100_000 }, summary: false, onSkip: 'ignore' }, transform, [
    store,
  ]);
  // The preset lowers imports itself unless it is told to leave them to Metro. Babel runs in this process.
  writeFiles(root, {
    'babel.config.js': `module.exports = (api) => {
      const lowers = api.cache.using(() => process.env.PRESET_LOWERS);
      const preset = [${JSON.stringify(require.resolve('@react-native/babel-preset'))}, { disableImportExportTransform: lowers !== 'all' }];
      return { presets: lowers === 'nothing' ? [] : [preset] };
    };`,
  });
  const server = await require('metro').runMetro(
    { ...config, serializer: { ...config.serializer, ...serializer } },
    { watch: false },
  );
  const profileFile = path.join(root, 'inline.profile.json');
  let builds = 0;

  /** `profile` names the files from `root`. With 'record', the bundle counts its calls. */
  async function build(project, { inlineRequires = false, experimentalImportSupport = false, ...options }, profile) {
    Object.assign(transform, { inlineRequires, experimentalImportSupport });
    const { keepsSyntax } = options.customTransformOptions ?? {};
    process.env.PRESET_LOWERS = keepsSyntax ? 'nothing' : experimentalImportSupport ? 'all but imports' : 'all';
    fs.rmSync(profileFile, { force: true });
    if (profile === 'record') process.env.BABEL_INLINE = 'record';
    else if (profile) {
      fs.writeFileSync(profileFile, JSON.stringify(profile));
      fs.utimesSync(profileFile, ++builds, builds);
    }
    try {
      return await server.build({
        ...server.constructor.DEFAULT_BUNDLE_OPTIONS,
        entryFile: path.join(root, project, 'main.js'),
        platform: 'android',
        dev: false,
        minify: false,
        ...options,
      });
    } finally {
      delete process.env.BABEL_INLINE;
    }
  }

  async function record(project, options) {
    const realm = vm.createContext();
    vm.runInContext(traced((await build(project, options, 'record')).code), realm);
    return JSON.parse(realm.inlineProfile());
  }
  return { build, record, close: () => server.end() };
}

const traceOnNode = (code) => JSON.parse(vm.runInNewContext(traced(code), {}, { timeout: 20_000 }));

function traceOnHermes(code, folder) {
  const file = path.join(folder, 'bundle.hermes');
  fs.writeFileSync(file, traced(code));
  return JSON.parse(
    execFileSync(process.env.HERMES ?? HERMES, ['-O', '-w', file], { encoding: 'utf8', maxBuffer: 2 ** 26 }),
  );
}

/** As for a modern browser: `let`, classes and the rest stay as they are. */
const MODERN = { experimentalImportSupport: true, customTransformOptions: { keepsSyntax: true } };

module.exports = { MODERN, openLinker, traceOnHermes, traceOnNode };
