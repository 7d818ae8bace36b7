// JSX, lowered by preset-react in our pass or in a later one. The oracle is preset-react alone.
const presetReact = require('@babel/preset-react');
const { compile, eitherOrder } = require('../compile');
const { JSX } = require('../generator/jsx');
const { traceOf } = require('../trace');
const { expectSameTrace, repeatable, unlessRejected } = require('../verdict');

function addReact(realm) {
  const { log } = realm;
  realm.React = {
    Fragment: 'Fragment',
    createElement: (type, props, ...children) => (log('createElement', type, props, ...children), props),
  };
}

function check(program, ours) {
  const { useSpread, isKept } = program.setup;
  const others = [[presetReact, { runtime: 'classic', useSpread }]];
  const lower = (source) => compile({ ...program, source }, { others });
  const expected = repeatable(unlessRejected('preset-react', () => traceOf(lower(program.source), addReact)));
  const code = compile(program, isKept ? { ours, parserOpts: { plugins: ['jsx'] } } : { ours, others });
  expectSameTrace(expected, traceOf(isKept ? lower(code) : code, addReact), code);
  return { code, events: expected.length };
}

const jsx = {
  check,
  dialect: () => JSX,
  setups: [
    ...eitherOrder({ sourceType: 'script', useSpread: true }),
    // Without `useSpread`, a spread is copied only after the attributes that follow it are evaluated.
    ...eitherOrder({ sourceType: 'module', useSpread: false }),
    { sourceType: 'script', useSpread: true, isKept: true },
    { sourceType: 'module', useSpread: true, isKept: true },
  ],
};

module.exports = { addReact, jsx };
