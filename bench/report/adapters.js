const { fixed, table } = require('./markdown');

const LABELS = { vite: 'Vite', esbuild: 'esbuild' };

module.exports = function report({ modules, results }) {
  const header = [
    `${modules.toLocaleString('en')} modules with nothing to inline`,
    'Bare bundler',
    'With the adapter',
    'With a plugin that does nothing',
  ];
  const rows = results.map(({ bundler, bareMs, ratio, idleRatio }) => [
    LABELS[bundler],
    `${bareMs} ms`,
    fixed(ratio),
    fixed(idleRatio),
  ]);
  return { adapters: table(header, rows) };
};
