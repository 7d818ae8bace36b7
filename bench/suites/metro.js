// Libraries bundled by Metro from their source, module by module: as they are, and under the adapter with `auto`.
const { gzipSync } = require('node:zlib');
const { minify } = require('../compilers/terser');
const orders = require('../data/orders');
const race = require('../harness/race');
const bundleWithMetro = require('../metro');
const LIBRARIES = require('../metro/libraries');
const { dependencies } = require('../package.json');

// A library has far more code to warm up than a workload, and a run takes longer.
const STRETCH = 4;

const bundle = (library, request) =>
  bundleWithMetro(library.name, { entry: require.resolve(`../metro/jobs/${library.name}.mjs`), library, ...request });

const withAuto = ({ maxSize }) => ({ functions: { auto: maxSize === undefined ? true : { maxSize } } });

function measureLibrary(library, options) {
  const { name, job } = library;
  const [lazy, eager] = [false, true].map((isEager) => ({
    published: bundle(library, { isEager }),
    auto: bundle(library, { isEager, options: withAuto(options) }),
  }));
  const timesOf = ({ published, auto }, wanted) => {
    const variant = (code) => ({ main: `${code}\nmodule.exports = globalThis.job;` });
    return race(
      { name, variants: { published: variant(published), auto: variant(auto) }, input: orders.slice(0, 100) },
      {
        rounds: 5,
        ...options,
        engines: options.engines.filter((id) => wanted.includes(id)),
        stretch: options.stretch * STRETCH,
      },
    );
  };
  const sizeOf = (code) => gzipSync(minify(code), { level: 9 }).length;
  return {
    name,
    version: dependencies[name],
    job,
    bytes: { published: sizeOf(lazy.published), auto: sizeOf(lazy.auto) },
    times: timesOf(lazy, ['hermes', 'v8']),
    eagerTimes: timesOf(eager, ['hermes']),
  };
}

const chosen = ({ wants }) => LIBRARIES.filter(({ name }) => wants(name));

module.exports = {
  names: LIBRARIES.map(({ name }) => name),
  measure: (options) => chosen(options).map((library) => measureLibrary(library, options)),
  print: (options) =>
    chosen(options).forEach((library) => console.log(bundle(library, { options: withAuto(options) }))),
};
