const { median, pairedRatio } = require('../harness/statistics');
const { fixed, table } = require('./markdown');

const count = (number, unit = 'calls') => `${number.toLocaleString('en')} ${unit}`;
const growth = (where) => (entry) => [`${count(entry.calls)} in ${where}`, count(entry.baseCalls)];
const tenfold = (unit, what) => (entry) => [`${count(entry.size, unit)} ${what}`, count(entry.baseSize, unit)];

const chain = ({ calls }) => [`A chain of ${count(calls)}`, 'bare Babel'];

// The file, and what it is compared with.
const DESCRIPTIONS = {
  'nothing-to-inline': () => ['Nothing to inline (acorn)', 'bare Babel'],
  dense: ({ calls }) => [`Dense, ${count(calls)}`, 'bare Babel on the output'],
  chain,
  'long-chain': chain,
  'many-functions': growth('many functions'),
  'one-function': growth('one function'),
  'auto-classes': tenfold('lines', 'of classes, under `auto`'),
  'many-subclasses': tenfold('subclasses', 'of one class'),
  'class-tree': tenfold('subclasses', 'in a binary tree'),
  'comment-tags': tenfold('groups', 'of comment tags'),
};

const milliseconds = (times) => `${median(times).toFixed(0)} ms`;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

module.exports = function report(entries) {
  const rows = entries.flatMap((entry) => {
    const [file, base] = DESCRIPTIONS[entry.name](entry);
    const row = ({ ours, base: theirs }, format, ratioOf) => [
      file,
      format(ours),
      `${base}: ${format(theirs)}`,
      fixed(ratioOf(ours, theirs)),
    ];
    const time = row(entry.times, milliseconds, pairedRatio);
    return entry.bytes ? [time, row(entry.bytes, megabytes, (ours, theirs) => ours / theirs)] : [time];
  });
  return { build: table(['File', 'With the plugins', 'Against', 'Ratio'], rows) };
};
