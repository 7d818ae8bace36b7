// Bundles each package to CommonJS, which Babel 7 and 8, babel-jest and Metro all load.
const path = require('node:path');
const { buildSync } = require('esbuild');

const packages = path.join(__dirname, '..', 'packages');

const BUNDLES = {
  'babel-plugin-inline-functions/dist/index.js': 'babel-plugin-inline-functions/src/index.ts',
  'babel-plugin-nofn/dist/index.js': 'babel-plugin-nofn/src/index.ts',
  'babel-plugin-nofn/dist/runtime.js': 'babel-plugin-nofn/src/runtime/index.ts',
};

for (const [bundle, entry] of Object.entries(BUNDLES)) {
  if (!require('node:fs').existsSync(path.join(packages, entry))) continue;
  buildSync({
    entryPoints: [path.join(packages, entry)],
    outfile: path.join(packages, bundle),
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: Object.keys(require('../package.json').dependencies),
    footer: { js: 'module.exports = Object.assign(module.exports.default, module.exports);' },
  });
}
