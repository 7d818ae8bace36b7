const { fixed, judged, table } = require('./markdown');

module.exports = function report({ targets, rows, allocationMs }) {
  const header = [
    'Loop',
    'Blocking',
    `Time over blocking, at most ${fixed(targets.ratio)}`,
    `Worst timer lateness in ms, at most ${targets.lateMs}`,
  ];
  const cells = rows.map(({ name, form, blockingMs, ratio, lateMs }) => [
    `\`${name}\`, ${form}`,
    `${blockingMs.toFixed(1)} ms`,
    judged(ratio, targets.ratio),
    judged(lateMs, targets.lateMs),
  ]);
  const note = `Allocating an array of that length blocks for ${allocationMs.toFixed(1)} ms by itself.`;
  return { 'async-loop': `${table(header, cells)}\n\n${note}` };
};
