// A plain program whose callers are components.
const { between, chance, times } = require('../../../differential/generator/grammar');
const { NOFN } = require('../modules');
const { component, declareHook } = require('./components');
const { HELPERS, declareHelper } = require('./helpers');

module.exports = {
  rules: (plain) => ({ ...plain, caller: component }),
  traits: () => ({ isFlat: true, awkward: false, auto: false, hooks: [] }),
  header: (scope) =>
    [
      "import { memo, useEffect, useMemo, useState } from 'react';\n",
      chance(scope, 70) ? `import nofn from '${NOFN}';\n` : '',
      'let total = 0;\n',
    ].join(''),
  before: (scope) => [
    ...times(between(scope, 1, 3), () => declareHelper(HELPERS)),
    ...times(between(scope, 0, 1), () => declareHook),
  ],
};
