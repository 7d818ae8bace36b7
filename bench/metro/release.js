// Bundles with Metro, as React Native does for a release on Hermes V1.
const path = require('node:path');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { runBuild } = require('metro');

const ROOT = path.join(__dirname, '..');

/** React Native's config, without React Native itself and without a cache. */
const releaseConfig = (...changes) =>
  mergeConfig(
    getDefaultConfig(ROOT),
    {
      watchFolders: [ROOT],
      maxWorkers: 1,
      cacheStores: [],
      reporter: { update() {} },
      resolver: { useWatchman: false },
      serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
    },
    ...changes,
  );

// React Native leaves a bundle for Hermes unminified.
const RELEASE = { platform: 'android', dev: false, minify: false, unstable_transformProfile: 'hermes-stable' };

const build = async (config, entry) => (await runBuild(config, { ...RELEASE, entry })).code;

module.exports = { build, releaseConfig };
