// Published libraries, each with a job of the kind it is used for. `run` is copied into the engine as text.
const { installedText } = require('../harness/install');
const orders = require('./orders');
const random = require('./random');

const someProgram = () => installedText('earcut', 'src', 'earcut.js');

function jaggedRing() {
  const { float, list } = random(13);
  const corners = list(600, (index) => ({ angle: (index / 300) * Math.PI, radius: float(80, 100) }));
  return corners.flatMap(({ angle, radius }) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}

module.exports = [
  {
    name: 'acorn',
    file: 'dist/acorn.js',
    job: 'parse 21 kB of JavaScript',
    input: someProgram,
    run: (acorn, text) => acorn.parse(text, { ecmaVersion: 2020 }),
  },
  {
    name: 'earcut',
    file: 'src/earcut.js',
    job: 'triangulate 600 corners',
    input: jaggedRing,
    run: (earcut, ring) => earcut(ring),
  },
  {
    name: 'js-yaml',
    file: 'dist/js-yaml.js',
    job: 'dump and load 20 records',
    input: () => orders.slice(0, 20),
    run: (yaml, records) => yaml.load(yaml.dump(records)),
  },
  {
    name: 'lodash',
    file: 'lodash.js',
    job: 'clone, compare, sort and group 100 records',
    input: () => orders.slice(0, 100),
    run: (_, records) => {
      const copy = _.cloneDeep(records);
      const sorted = _.orderBy(copy, ['region', 'total'], ['asc', 'desc']);
      const skus = _.uniq(_.map(_.flatMap(sorted, 'lines'), 'sku'));
      return [_.isEqual(copy, records), _.groupBy(sorted, 'region'), skus];
    },
  },
  {
    name: 'pako',
    file: 'dist/pako.es5.js',
    job: 'deflate and inflate 21 kB',
    input: someProgram,
    run: (pako, text) => {
      const packed = pako.deflate(text);
      return [packed, pako.inflate(packed, { to: 'string' })];
    },
  },
];
