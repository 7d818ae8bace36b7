// Makes a release bundle as React Native's command does, less the native start-up code, so that bare Hermes runs it.
const { mkdirSync } = require('node:fs');
const { loadConfig, mergeConfig, runBuild } = require('metro');

async function bundle() {
  const config = mergeConfig(await loadConfig(), {
    serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
    resolver: { unstable_enablePackageExports: !process.argv.includes('--no-package-exports'), useWatchman: false },
  });
  mkdirSync('dist', { recursive: true });
  await runBuild(config, { entry: 'src/main.js', out: 'dist/main.js', platform: 'android', dev: false, minify: false });
}

bundle().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
