// Runs a compiled module in the world of the generated programs, which takes only scripts.
const { traceOf } = require('../../differential/trace');

const NOFN = 'babel-preset-inline/runtime';

/** Babel prints each import on a line of its own. Its CommonJS transform would rename what a failure should show. */
function toScript(code) {
  const body = code
    .replaceAll(
      /import (\{.*\}) from (.+);$/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from});`,
    )
    .replaceAll(/import (\w+) from (.+);$/gm, 'const $1 = require($2);')
    .replaceAll(/import ['"].+;$/gm, '')
    .replaceAll(/\bexport (\{.*\};)?/g, '');
  return `'use strict'; (() => {\n${body}\n})();`;
}

/** `globalsFor` is given the realm, and gives more globals for it. */
function traceModule(code, packages, globalsFor) {
  return traceOf(toScript(code), (realm) => {
    Object.assign(realm, globalsFor(realm), { require: (name) => (name === NOFN ? realm.nofn : packages[name]) });
  });
}

module.exports = { NOFN, traceModule };
