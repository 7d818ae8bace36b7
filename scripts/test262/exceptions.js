// The promise's exceptions, as rules on a test's text. Nothing else excuses a failure, and no test is named.

const RULES = {
  'reads fn.caller': ({ features }) => features.includes('caller'),
  'modifies array iteration': ({ source }) =>
    /delete Array\.prototype\[Symbol\.iterator\]|Array\.prototype\[Symbol\.iterator\] =/.test(source),
};

const exceptionFor = (run) => Object.keys(RULES).find((name) => RULES[name](run));

module.exports = { exceptionFor };
