// What TypeScript lets any block declare: types, enums and classes. `decorate` comes from ../../modes/typescript.js.
const { chance, draw, expand, node, oneOf, optional, pick } = require('../grammar');
const { NAMES, bind, enterFunction, without } = require('../scope');

// `members` are what the code after the declaration may read.
const TYPES = [
  [3, { form: 'type $N = $type;' }],
  [2, { form: 'interface $N { p: $type; m(a: $type): $N }' }],
  [1, { form: 'interface $N { p: $type } interface $N { q: $type }' }],
];

const ENUMS = [
  [3, { form: "enum $N { A, B = 5, C, D = 'p' }", members: ['A', 'C', 'D'] }],
  [1, { form: 'const enum $N { A = 1, B = A << 1 }', members: ['A', 'B'] }],
  [3, { form: 'enum $N { A = 1, B = $initialiser, C = A + 1 } log($N);', members: ['A', 'B', 'C'] }],
  // Members hide the variables of the same name, in a later block of the enum too.
  [2, { form: 'enum $N { a = 4, K = 6, B = $initialiser, C = K + a }', members: ['a', 'B', 'C'] }],
  [1, { form: 'enum $N { K = 6 } enum $N { B = K + 1, C = $initialiser }', members: ['K', 'B', 'C'] }],
  [1, { form: 'enum $N { A = +__DEV__, B = +$constantName }', members: ['A', 'B'] }],
  // Read before the enum, and before the member, has its value.
  [1, { form: 'try { log($N.A); } catch (e) { log(e); } enum $N { A = 1 }', members: ['A'] }],
  [1, { form: 'run(() => $N.A); enum $N { A = 1 }', members: ['A'] }],
  [1, { form: 'enum $N { A = log((() => $N.B)()), B = 2 }', members: ['A', 'B'] }],
];

const CLASSES = [
  [2, { form: 'class $N { static A$annotation = $field; declare p: $type; q?: $type; }', members: ['A'] }],
  [
    2,
    { form: 'abstract class $N { abstract p: $type; abstract n(): $type; m()$annotation $classMethodBody } log($N);' },
  ],
  [
    1,
    {
      form: 'abstract class $N { abstract m(): $type; } log(new (class extends $N { override m() $classMethodBody })().m());',
    },
  ],
  [3, { form: 'class $N { q = $guardedField; $baseConstructor } log(new $N($value));' }],
  [1, { form: 'class $N extends (method($id)) { $derivedConstructor } log(new $N($value));' }],
  [1, { form: 'class $N { m(): $type; m(a: $type): any; m() $classMethodBody } log(new $N().m());' }],
  [3, { form: '@decorate($initialiser) class $N { constructor($decorator a: $type, b: $type) { $unusedValue } }' }],
  [3, { form: 'class $N { $decorator p: $type; $decorator m($decorator a: $type): $type $classMethodBody }' }],
];

/** Two names are shared, so that a caller's and a body's clash. */
function typeName(scope) {
  const free = without(['Item', 'Shape'], scope.typesOfBlock);
  return free.length > 0 && chance(scope, 50) ? pick(scope, free) : `Type${scope.unique()}`;
}

/** A step of a block. */
function declare(scope) {
  const table = draw(scope, [
    [2, TYPES],
    [2, ENUMS],
    [2, CLASSES, () => scope.nesting > 0],
  ]);
  const { form, members = [] } = draw(scope, table);
  const N = typeName(scope);
  // The name now means this declaration, which must not be made of itself.
  const inner = {
    ...scope,
    types: without(scope.types, [N]),
    members: scope.members.filter((member) => !member.startsWith(`${N}.`)),
  };
  return {
    tree: node('statement', expand({ ...inner, depth: 1 }, form, { N })),
    scope: {
      ...scope,
      types: [...inner.types, N],
      typesOfBlock: [...scope.typesOfBlock, N],
      members: [...inner.members, ...members.map((member) => `${N}.${member}`)],
    },
  };
}

// tsc moves these into a function of its own or out of the class, so they use nothing of the function around them.
const detached = (scope) => ({ ...enterFunction(scope), usesThis: false, hasArguments: false, nesting: 0, depth: 1 });

const constructorRule = (template) => (scope) => {
  const x = pick(scope, NAMES.value);
  const inner = { ...bind(detached(scope), [x]), parameters: [x], returns: undefined };
  return expand(inner, template, { x, modifier: pick(scope, ['public', 'private', 'readonly']) });
};

module.exports = {
  declare,
  detached,
  rules: {
    initialiser: (scope) =>
      oneOf([
        [1, '$call'],
        [1, '$value'],
      ])(detached(scope)),
    decorator: optional(oneOf([[1, '@decorate($initialiser)']])),
    // Once the branch is gone, only the metadata needs the class.
    unusedValue: (scope) => (scope.types.includes('Clock') ? node('statement', 'if (__DEV__) log(Clock);') : ''),
    baseConstructor: oneOf([
      [2, constructorRule('constructor($modifier $x$annotation) { log($x, this.$x); $statement }')],
      [1, constructorRule('constructor($modifier $x$annotation = $value, public K = 9) { log(K, $value); }')],
    ]),
    derivedConstructor: constructorRule('constructor($modifier $x$annotation) { super($call); $statement }'),
  },
};
