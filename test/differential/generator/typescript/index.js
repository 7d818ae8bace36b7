// TypeScript: the plain grammar, with types on its values and TypeScript's own declarations in its blocks.
const { between, chance, deeper, extend, join, node, oneOf, pick, times } = require('../grammar');
const { withJsx } = require('../jsx');
const declarations = require('./declarations');
const { topLevelStep } = require('./top-level');
const types = require('./types');

const wrapped = (hole) => [
  [4, `(${hole} as $type)`],
  [2, `(${hole})!`],
  [2, `(${hole} satisfies $type)`],
  [1, `(<$type>${hole})`, (scope) => !scope.hasJsx],
];

const typedValue = oneOf([
  ...wrapped('$value'),
  [8, (scope) => pick(scope, scope.members), (scope) => scope.members.length > 0],
  // A wrapper keeps a reference a reference: it can be written, and a method keeps its receiver.
  [1, '(($variable as any) $assign $value)'],
  [1, '($variable!++)'],
  [1, '(($object.$key satisfies any) = $value)'],
  [1, '($object.m as any)($value)'],
  [1, '$object.m!<$type>($value)'],
  [1, '$optional?.o!.m($value)'],
  [1, '($methodCall as any)($value)'],
  [1, '(delete ($object.$key as any))'],
  [1, '(typeof (missing as any))'],
]);

const ADDITIONS = {
  value: [
    15,
    (scope) => (scope.depth < 0 ? node('value', scope.rules.name(scope)) : deeper('value', typedValue)(scope)),
  ],
  record: [8, deeper('record', oneOf([...wrapped('$record'), [2, '({ p: $value, q: $value } as const)']]))],
  pair: [8, deeper('list', oneOf([...wrapped('$pair'), [2, '([$value, $value] as const)']]))],
  callbackLiteral: [8, oneOf(wrapped('$callbackLiteral'))],
  closure: [8, oneOf(wrapped('$closure'))],
  table: [25, oneOf([[1, '({ p: $constant, q: $constant } as const)']])],
};

/** tsc makes every file strict. */
const typescript = ({ sourceType, hasJsx }) => ({
  rules(plain) {
    const rules = extend({ ...plain, ...types.rules, ...declarations.rules }, ADDITIONS);
    return hasJsx ? withJsx(rules) : rules;
  },
  traits: (scope) => ({
    typed: true,
    strict: true,
    hasJsx,
    isModule: sourceType === 'module',
    isFlat: chance(scope, 75),
    declare: declarations.declare,
    types: sourceType === 'module' ? ['Clock'] : [],
  }),
  header: (scope) =>
    join([
      node('statement', scope.isModule ? "import { Clock } from './clock';\n" : ''),
      node('statement', chance(scope, 30) ? 'declare const __DEV__: boolean, ambient: any;\n' : ''),
    ]),
  before: (scope) => times(between(scope, 1, 3), () => topLevelStep),
  after: (scope) => times(between(scope, 0, 1), () => topLevelStep),
});

module.exports = { typescript };
