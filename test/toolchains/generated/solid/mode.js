// JSX beside babel-preset-solid. The oracle is that preset alone, with the real solid-js.
const presetSolid = require('babel-preset-solid');
const { compile, eitherOrder } = require('../../../differential/compile');
const { expectSameTrace, repeatable, unlessRejected } = require('../../../differential/verdict');
const dialect = require('./dialect');
const { traceUpdates } = require('./render');

const build = (program, ours) => compile(program, { ours, others: [presetSolid], filename: 'program.jsx' });

function check(program, ours) {
  const expected = repeatable(unlessRejected('Solid', () => traceUpdates(build(program))));
  const code = build(program, ours);
  expectSameTrace(expected, traceUpdates(code), code);
  return { code, events: expected.length };
}

module.exports = { check, dialect: () => dialect, setups: eitherOrder({ sourceType: 'module' }) };
