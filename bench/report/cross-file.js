const { fixed, judged, table } = require('./markdown');

module.exports = function report({ importers, sources, target, results }) {
  const header = [
    `${importers.toLocaleString('en')} importers over ${sources} sources`,
    'With the plugins',
    'Bare Babel on the output',
    `Ratio, at most ${fixed(target)}`,
  ];
  const rows = results.map(({ layout, oursMs, bareMs, ratio }) => [
    `${layout} imports`,
    `${oursMs} ms`,
    `${bareMs} ms`,
    judged(ratio, target),
  ]);
  return { 'cross-file': table(header, rows) };
};
