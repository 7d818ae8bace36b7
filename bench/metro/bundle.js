// Bundles one job with Metro, as React Native does for a release on Hermes V1. Reads a request as JSON from standard
// input and prints the bundle.
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { runBuild } = require('metro');
const { withInline } = require('../../packages/preset/dist/metro');
const { installedFile } = require('../harness/install');

const { library, options, isEager } = JSON.parse(readFileSync(0, 'utf8'));

const resolveRequest = (context, specifier, platform) =>
  context.resolveRequest(
    context,
    specifier === library.name ? installedFile(library.name, library.entry) : specifier,
    platform,
  );

const plain = mergeConfig(getDefaultConfig(__dirname), {
  watchFolders: [path.join(__dirname, '..')],
  maxWorkers: 1,
  cacheStores: [],
  reporter: { update() {} },
  resolver: { resolveRequest, useWatchman: false },
  serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
  transformer: {
    ...(isEager && { getTransformOptions: async () => ({ transform: { inlineRequires: false } }) }),
  },
});
const sources = `../node_modules/${library.name}/${path.dirname(library.entry)}/**/*${path.extname(library.entry)}`;

void runBuild(options ? withInline(plain, { ...options, sources }) : plain, {
  entry: path.join(__dirname, 'jobs', `${library.name}.mjs`),
  platform: 'android',
  dev: false,
  minify: false,
  unstable_transformProfile: 'hermes-stable',
}).then(({ code }) => process.stdout.write(code));
