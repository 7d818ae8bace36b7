const path = require('node:path');
const esbuild = require('esbuild');
const { ROOT } = require('./entries');

// CommonJS is what Babel 7 and 8, babel-jest and Metro all load.
const FOR_NODE = { platform: 'node', target: 'node20', format: 'cjs' };
const FOR_ANYWHERE = { platform: 'neutral', target: 'es2019' };

// `require()` gives the function itself, with the named exports on it. Node's `import` still finds those names,
// from the list that esbuild leaves in the bundle.
const AS_FUNCTION = { footer: { js: 'module.exports = Object.assign(module.exports.default, module.exports);' } };

const OUTPUTS = {
  plugin: { '.js': { ...FOR_NODE, ...AS_FUNCTION } },
  library: { '.js': { ...FOR_ANYWHERE, format: 'cjs' }, '.mjs': { ...FOR_ANYWHERE, format: 'esm' } },
  ambient: { '.js': { ...FOR_ANYWHERE, format: 'cjs' } },
  adapter: { '.js': FOR_NODE },
  loader: { '.js': { ...FOR_NODE, ...AS_FUNCTION } },
  command: { '.js': FOR_NODE },
};

/** Bundles an entry with the workspace code that it uses. Packages from the registry stay dependencies. */
async function bundle({ file, dist, name, kind, manifest }) {
  for (const [extension, options] of Object.entries(OUTPUTS[kind])) {
    const { metafile } = await esbuild.build({
      ...options,
      absWorkingDir: ROOT,
      entryPoints: [file],
      outfile: path.join(dist, name + extension),
      bundle: true,
      external: Object.keys(require(manifest).dependencies ?? {}),
      metafile: true,
    });
    const stowaway = Object.keys(metafile.inputs).find((input) => input.includes('node_modules/'));
    if (stowaway) throw new Error(`${stowaway} is not among the dependencies in ${path.relative(ROOT, manifest)}.`);
  }
}

module.exports = { bundle };
