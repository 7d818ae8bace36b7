// A page for the real browser builds of React and Solid to run in, so that none of its globals leak into Node's.
const vm = require('node:vm');
const esbuild = require('esbuild');
const { JSDOM, VirtualConsole } = require('jsdom');

const page = new JSDOM('', { runScripts: 'outside-only', virtualConsole: new VirtualConsole() });

/** Gives a function that makes a fresh copy of the packages, by name, as a production bundle would hold them. */
function bundle(names) {
  const entries = names.map((name) => `'${name}': require('${name}')`);
  const { outputFiles } = esbuild.buildSync({
    stdin: { contents: `module.exports = { ${entries.join(', ')} };`, resolveDir: __dirname },
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'browser',
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  const instantiate = vm.runInContext(`(module) => {${outputFiles[0].text}\n}`, page.getInternalVMContext());
  return () => {
    const module = {};
    instantiate(module);
    return module.exports;
  };
}

module.exports = { bundle, document: page.window.document };
