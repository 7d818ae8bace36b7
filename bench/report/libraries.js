const ENGINES = require('../harness/engines');
const { geometricMean, bestRatio } = require('../harness/statistics');
const { fixed, kilobytes, table } = require('./markdown');

const timeColumns = (library, key, suffix) =>
  Object.keys(library[key] ?? {}).map((engine) => ({
    title: `${ENGINES[engine].label} time${suffix}`,
    ratioOf: ({ [key]: times }) => bestRatio(times[engine].auto, times[engine].published),
  }));

/** Libraries with `auto`, over the same as they are published. */
function librariesTable(libraries) {
  const columns = [
    ...timeColumns(libraries[0], 'times', ''),
    ...timeColumns(libraries[0], 'eagerTimes', ' without `inlineRequires`'),
    { title: 'Size', ratioOf: ({ bytes }) => bytes.auto / bytes.published },
  ];
  const rows = libraries.map((library) => [
    `${library.name} ${library.version}`,
    library.job,
    kilobytes(library.bytes.published),
    ...columns.map(({ ratioOf }) => fixed(ratioOf(library))),
  ]);
  const means = columns.map(({ ratioOf }) => fixed(geometricMean(libraries.map(ratioOf))));
  return table(
    ['Library', 'Job', 'Published size', ...columns.map(({ title }) => title)],
    [...rows, ['Geometric mean', '', '', ...means]],
  );
}

function headline(libraries) {
  const mean = (ratioOf) => fixed(geometricMean(libraries.map(ratioOf)));
  const times = timeColumns(libraries[0], 'times', '').map(
    ({ title, ratioOf }) => `${mean(ratioOf)} of their time on ${title.replace(' time', '')}`,
  );
  const size = mean(({ bytes }) => bytes.auto / bytes.published);
  return `With \`auto\` and no mark, ${libraries.length} libraries that Metro bundles with React Native's config take ${times.join(' and ')}, at ${size} times the size.`;
}

module.exports = { headline, librariesTable };
