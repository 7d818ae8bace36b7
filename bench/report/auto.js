const ENGINES = require('../harness/engines');
const { geometricMean, bestRatio } = require('../harness/statistics');
const { fixed, judged, table } = require('./markdown');
const { enginesOf } = require('./ratios');

// On Hermes, 15% more runs in the same time.
const TIME_LIMITS = { hermes: 0.87, v8: 1 };
const SIZE_LIMIT = 1.1;

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

module.exports = function report(libraries) {
  const columns = [
    ...enginesOf(libraries).map((engine) => ({
      title: `${ENGINES[engine].label} time`,
      limit: TIME_LIMITS[engine],
      ratioOf: ({ times }) => bestRatio(times[engine].auto, times[engine].published),
    })),
    { title: 'Size', limit: SIZE_LIMIT, ratioOf: ({ bytes }) => bytes.auto / bytes.published },
  ];
  const rows = libraries.map((library) => [
    `${library.name} ${library.version}`,
    library.job,
    kilobytes(library.bytes.published),
    library.inlined,
    ...columns.map(({ ratioOf }) => fixed(ratioOf(library))),
  ]);
  const summary = (title, cell) => [title, '', '', '', ...columns.map(cell)];
  return {
    auto: table(
      ['Library', 'Job', 'Published size', 'Calls inlined', ...columns.map(({ title }) => title)],
      [
        ...rows,
        summary('Target for the mean', ({ limit }) => `at most ${fixed(limit)}`),
        summary('Geometric mean', ({ ratioOf, limit }) => judged(geometricMean(libraries.map(ratioOf)), limit)),
      ],
    ),
  };
};
