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
    // As to React, no props are empty props: Babel makes `null` of `{...{}}`.
    createElement(type, given, ...children) {
      const props = given ?? {};
      log('createElement', type, props, ...children);
      return props;
    },
  };
}

function check(program, ours) {
  const { isKept } = program.setup;
  // Without `useSpread` Babel copies a spread late, which the promise leaves out.
  const others = [[presetReact, { runtime: 'classic', useSpread: true }]];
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
    ...eitherOrder({ sourceType: 'script' }),
    ...eitherOrder({ sourceType: 'module' }),
    { sourceType: 'script', isKept: true },
    { sourceType: 'module', isKept: true },
  ],
};

module.exports = { addReact, jsx };
