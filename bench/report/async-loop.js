const { fixed, table } = require('./markdown');

module.exports = function report({ rows, allocationMs }) {
  const header = ['Loop', 'Blocking', 'Time over blocking', 'Worst timer lateness in ms'];
  const cells = rows.map(({ name, form, blockingMs, ratio, lateMs }) => [
    `\`${name}\`, ${form}`,
    `${blockingMs.toFixed(1)} ms`,
    fixed(ratio),
    fixed(lateMs),
  ]);
  const note = `Allocating an array of that length blocks for ${allocationMs.toFixed(1)} ms by itself.`;
  return { 'async-loop': `${table(header, cells)}\n\n${note}` };
};
