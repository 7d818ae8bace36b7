// Bundles a project with esbuild. Its plugins are asynchronous and the benchmark is not, so the build has a process of its own.
const spawn = require('../harness/spawn');

async function build({ root, entry, options }) {
  const { inline } = require('../../packages/preset/dist/esbuild');
  const { outputFiles } = await require('esbuild').build({
    absWorkingDir: root,
    entryPoints: [entry],
    plugins: options ? [inline(options)] : [],
    bundle: true,
    format: 'cjs',
    target: 'es2022',
    write: false,
    footer: { js: 'module.exports = module.exports.default;' },
  });
  return outputFiles[0].text;
}

/** Returns a CommonJS module that exports the entry's default export. Without `options`, the adapter is left out. */
const bundle = (root, entry, options) =>
  spawn(`esbuild in ${root}`, [process.execPath, __filename, JSON.stringify({ root, entry, options })]);

if (require.main === module) void build(JSON.parse(process.argv[2])).then((code) => process.stdout.write(code));

module.exports = bundle;
