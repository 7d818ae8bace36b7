// Types. They need not fit their values, but each name in one is declared.
const { chance, node, oneOf, optional, pick } = require('../grammar');

const has = (list) => (scope) => scope[list].length > 0;

const simpleType = oneOf([
  [3, 'any'],
  [3, 'number'],
  [1, 'string'],
  [12, (scope) => pick(scope, scope.types), has('types')],
  [2, 'typeof $name'],
  [2, 'typeof $constantName'],
  [1, 'keyof typeof T'],
  [1, 'typeof T.p'],
  [2, (scope) => `typeof ${pick(scope, scope.functions).name}`, has('functions')],
  [2, (scope) => `typeof ${pick(scope, scope.members)}`, has('members')],
]);

/** The text of a function's type parameters, and the types that its body sees. */
function typeParameters(scope) {
  if (!scope.typed || chance(scope, 50)) return { generics: '', types: scope.types };
  const name = pick(scope, ['G', 'H']);
  // With the comma, an arrow's is not taken for JSX.
  const text = pick(scope, [`<${name},>`, `<${name} extends object = any,>`, `<const ${name},>`]);
  return { generics: text, types: [...scope.types, name] };
}

module.exports = {
  typeParameters,
  rules: {
    simpleType,
    type: oneOf([
      [12, '$simpleType'],
      [1, '($simpleType)[]'],
      [1, '$simpleType | undefined'],
      [1, '{ p: $simpleType; a?: $simpleType }'],
      // These declare names of their own, which are no variables.
      [1, '((a: $simpleType) => typeof a)'],
      [1, '{ [K in keyof $simpleType]: K }'],
      [1, '[a: $simpleType, b?: number]'],
    ]),
    annotation: (scope) =>
      chance(scope, 45) ? optional(() => node('text', ': ', scope.rules.type(scope)))(scope) : '',
  },
};
