// The promise's exceptions that some test runs into, as rules. Nothing else excuses a failure, and no test is named.

const RULES = {
  'reads fn.caller': ({ features }) => features.includes('caller'),
  'gives a built-in prototype an element': ({ source }) =>
    /defineProperty\((Array|Object)\.prototype, ["']\d/.test(source),
  'changes array iteration': ({ source }) =>
    /(?<=delete )Array\.prototype\[Symbol\.iterator\]|Array\.prototype\[Symbol\.iterator\] =/.test(source),
};

const exceptionFor = (run) => Object.keys(RULES).find((name) => RULES[name](run));

module.exports = { exceptionFor };
