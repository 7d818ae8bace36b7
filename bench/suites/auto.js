// Published libraries as they are, against the same files compiled with `auto`.
const { readFileSync } = require('node:fs');
const { gzipSync } = require('node:zlib');
const { compile } = require('../compilers/babel');
const { minify } = require('../compilers/terser');
const LIBRARIES = require('../data/libraries');
const { installedFile } = require('../harness/install');
const race = require('../harness/race');
const { dependencies } = require('../package.json');

// A library has far more code to warm up than a workload, and a run takes longer.
const STRETCH = 4;

const gzippedSize = (code) => gzipSync(minify(code, { toplevel: true }), { level: 9 }).length;

function build({ name, file }, { maxSize }) {
  const published = readFileSync(installedFile(name, file), 'utf8');
  return { published, ...compile(published, { auto: maxSize === undefined ? true : { maxSize } }) };
}

function measureLibrary(library, options) {
  const { name, job, input, run } = library;
  const { published, code } = build(library, options);
  const main = `const library = require('library');
const run = ${run.toString()};
module.exports = (input) => run(library, input);`;
  const variants = { published: { main, library: published }, auto: { main, library: code } };
  const engines = options.engines.filter((engine) => engine !== 'jsc');
  const times = race(
    { name, variants, input: input() },
    { rounds: 5, ...options, engines, stretch: options.stretch * STRETCH },
  );
  const bytes = { published: gzippedSize(published), auto: gzippedSize(code) };
  return { name, version: dependencies[name], job, bytes, times };
}

const chosen = ({ wants }) => LIBRARIES.filter(({ name }) => wants(name));

module.exports = {
  names: LIBRARIES.map(({ name }) => name),
  measure: (options) => chosen(options).map((library) => measureLibrary(library, options)),
  print: (options) => chosen(options).forEach((library) => console.log(build(library, options).code)),
};
