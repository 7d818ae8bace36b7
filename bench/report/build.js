const { median, pairedRatio } = require('../harness/statistics');
const { fixed, judged, table } = require('./markdown');

const count = (calls) => `${calls.toLocaleString('en')} calls`;
const growth = (where) => (entry) => [`${count(entry.calls)} in ${where}`, count(entry.baseCalls), 13];

// The file, what it is compared with, and the highest ratio that meets the target.
const DESCRIPTIONS = {
  'nothing-to-inline': () => ['Nothing to inline (acorn)', 'bare Babel', 1.1],
  dense: ({ calls }) => [`Dense, ${count(calls)}`, 'bare Babel on the output', 2],
  'many-functions': growth('many functions'),
  'one-function': growth('one function'),
};

const milliseconds = (times) => `${median(times).toFixed(0)} ms`;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

module.exports = function report(entries) {
  const rows = entries.flatMap((entry) => {
    const [file, base, limit] = DESCRIPTIONS[entry.name](entry);
    const row = ({ ours, base: theirs }, format, ratioOf) => [
      file,
      format(ours),
      `${base}: ${format(theirs)}`,
      `at most ${fixed(limit)}`,
      judged(ratioOf(ours, theirs), limit),
    ];
    const time = row(entry.times, milliseconds, pairedRatio);
    return entry.bytes ? [time, row(entry.bytes, megabytes, (ours, theirs) => ours / theirs)] : [time];
  });
  return { build: table(['File', 'With the plugins', 'Against', 'Target', 'Ratio'], rows) };
};
