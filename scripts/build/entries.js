const path = require('node:path');

const ROOT = path.join(__dirname, '..', '..');
const PACKAGES = path.join(ROOT, 'packages');

/**
 * Each entry is packages/<folder>/src/<source>, built to packages/<folder>/dist/<name>.*. Its kind is one of:
 * - plugin: a plugin or preset, whose default export becomes `module.exports`;
 * - adapter: a bundler's plugin, with named exports;
 * - loader: as a plugin, without declarations;
 * - library: code for the user's program, as CommonJS and as an ES module;
 * - ambient: declarations of globals;
 * - command: an executable or a worker, without declarations.
 */
const ENTRIES = [
  { folder: 'babel-plugin-inline-consts', source: 'index.ts', name: 'index', kind: 'plugin' },
  { folder: 'babel-plugin-inline-functions', source: 'index.ts', name: 'index', kind: 'plugin' },
  { folder: 'babel-plugin-nofn', source: 'index.ts', name: 'index', kind: 'plugin' },
  { folder: 'babel-plugin-nofn', source: 'runtime/index.ts', name: 'runtime', kind: 'library' },
  { folder: 'babel-plugin-nofn', source: 'runtime/global.ts', name: 'global', kind: 'ambient' },
  { folder: 'preset', source: 'index.ts', name: 'index', kind: 'plugin' },
  { folder: 'preset', source: 'rollup.ts', name: 'rollup', kind: 'plugin' },
  ...['vite', 'rolldown', 'esbuild', 'webpack', 'rspack', 'bun', 'next', 'metro'].map((name) => ({
    folder: 'preset',
    source: `${name}.ts`,
    name,
    kind: 'adapter',
  })),
  { folder: 'preset', source: 'loader.ts', name: 'loader', kind: 'loader' },
  { folder: 'preset', source: 'metro-worker.ts', name: 'metro-worker', kind: 'command' },
  { folder: 'preset', source: 'metro-babel.ts', name: 'metro-babel', kind: 'command' },
  { folder: 'preset', source: 'adapters/metro/link/link-step.ts', name: 'metro-link', kind: 'command' },
  { folder: 'preset', source: 'cli/index.ts', name: 'cli', kind: 'command' },
].map((entry) => ({
  ...entry,
  file: path.join(PACKAGES, entry.folder, 'src', entry.source),
  dist: path.join(PACKAGES, entry.folder, 'dist'),
  manifest: path.join(entry.folder === 'preset' ? ROOT : path.join(PACKAGES, entry.folder), 'package.json'),
}));

module.exports = { ENTRIES, PACKAGES, ROOT };
