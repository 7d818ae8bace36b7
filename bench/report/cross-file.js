const { fixed, table } = require('./markdown');

module.exports = function report({ importers, sources, results }) {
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
  return { 'cross-file': table(header, rows) };
};
