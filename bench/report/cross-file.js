const { fixed, table } = require('./markdown');

module.exports = function report({ importers, sources, results, cycle }) {
  const header = [
    `${importers.toLocaleString('en')} importers over ${sources} sources`,
    'With the plugins',
    'Bare Babel on the output',
    'Ratio',
  ];
  const rows = results.map(({ layout, oursMs, bareMs, ratio }) => [
    `${layout} imports`,
    `${oursMs} ms`,
    `${bareMs} ms`,
    fixed(ratio),
  ]);
  const files = (count) => `${count.toLocaleString('en')} files`;
  const growth = cycle && [
    [
      `${files(cycle.manyFiles)} behind a barrel on a cycle`,
      `${cycle.manyMs} ms`,
      `${files(cycle.fewFiles)}: ${cycle.fewMs} ms`,
      fixed(cycle.ratio),
    ],
  ];
  const tables = [table(header, rows), growth && table(['Project', 'With the plugins', 'Against', 'Ratio'], growth)];
  return { 'cross-file': tables.filter(Boolean).join('\n\n') };
};
