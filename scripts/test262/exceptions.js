// The promise's exceptions that some test runs into, as rules. Nothing else excuses a failure, and no test is named.

const RULES = {
  'reads fn.caller': ({ features }) => features.includes('caller'),
};

const exceptionFor = (run) => Object.keys(RULES).find((name) => RULES[name](run));

module.exports = { exceptionFor };
