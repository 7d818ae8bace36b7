// Classes, constructor functions and constant objects. All have the same members, so any call may reach any of them.
// A member only calls those before it in MEMBERS, so there is no recursion.
const { chance, draw, expand, join, node, oneOf, pick } = require('../grammar');
const { enterFunction } = require('../scope');

const MEMBERS = ['g', 'm', 'bump', 'plus', 'each'];

const isUnassumed = (scope) => !scope.keepsAssumptions;
const isClass = (scope) => scope.inClass;

/** The scope in the body of a member, in which `this` is one of the instances. */
const enterMember = (scope, name, parameters, instances = []) => ({
  ...enterFunction(scope, parameters),
  members: scope.declared.filter((each) => MEMBERS.indexOf(each) < MEMBERS.indexOf(name)),
  instances: [...instances, ...(name === 'constructor' ? [] : ['this'])],
  assignable: [],
  records: [],
  functions: scope.functions.slice(-1),
  depth: 1,
  nesting: chance(scope, 30) ? 1 : 0,
});

const member = (name, parameters, rows, instances) => (scope, given) =>
  oneOf(rows)({ ...enterMember(scope, name, parameters, instances), callbacks: name === 'each' ? ['fn'] : [] }, given);

const BODIES = {
  m: member(
    'm',
    ['a'],
    [
      [4, '(a) { return $small; }'],
      [2, '(a) { if ($small) return $small; $objectStatement return $small; }'],
      [1, '(a = $small) { $statement return $value; }'],
      [2, '(a) { return this.#h($small) + (this.#v $assign $small) + this.#v++; }', (scope) => scope.hasPrivates],
      [2, '(a) { return super.m($small); }', (scope) => scope.inClass && scope.hasBase],
    ],
  ),
  bump: member(
    'bump',
    ['a'],
    [
      [4, '(a) { this.p += a; return this; }'],
      [2, '(a) { this.q = $small; this.p = a; return this; }'],
      [2, '(a) { $objectStatement return this; }'],
    ],
  ),
  plus: member(
    'plus',
    [],
    [
      [6, '(w) { return new $C(this.p + w.p, $small); }'],
      [2, '(w) { return $small ? new $C(w.q, this.p) : $instance; }'],
      [1, '(w) { $objectStatement return $instance; }'],
      [
        2,
        '(w) { return new $C(w.#h(this.q), w.#v).#h(1) ? new $C(w.p, this.#x) : this; }',
        (scope) => scope.hasPrivates,
      ],
    ],
    ['w'],
  ),
  each: member(
    'each',
    [],
    [
      [3, '(fn) { fn(this.p); return fn(this.q); }'],
      [2, '(fn) { for (let k = 0; k < 2; k++) if (fn($small, k)) return k; }'],
    ],
  ),
  get: member(
    'g',
    [],
    [
      [3, '() { return this.p; }'],
      [2, '() { return this.q ?? this.p; }'],
      [3, '() { return $small; }', isUnassumed],
      [1, '() { $objectStatement return $small; }', isUnassumed],
    ],
  ),
  set: member(
    'g',
    ['a'],
    [
      [3, '(a) { this.p = a; }'],
      [2, '(a) { this.q = $small; return log(a); }'],
    ],
  ),
  maker: member(
    'constructor',
    ['a', 'b'],
    [
      [10, '(a, b) { $superCall this.p = a; this.q = b; }'],
      [3, '(a = 1, b = 2) { $superCall this.q = b; this.p = a; }'],
      [2, '(a, b) { $superCall this.p = a; this.q = []; this.r = a; }'],
      [3, '(a, b = $small) { $superCall this.p = $small; if ($small) this.q = this.p; }'],
      [1, '(a, b) { $superCall this.p = a; $statement this.q = b; }'],
      [1, '(a, b) { $superCall this.p = a; log(this); this.q = b; }'],
      [1, '(a, b) { $superCall this.g = a; this.q = b; }'],
      [1, '(a, b) { $superCall this.p = a; if ($small) return stranger($id); }', isUnassumed],
      [1, '(a, b) { $superCall this.p = a; this.q = b; this.m = method($id); }', isUnassumed],
    ],
  ),
};

const PRIVATES =
  '#x = $literal; $mark #h(a) { return $privateBody; } $mark get #v() { return this.#x; } $mark set #v(a) { this.#x = log(a); }';

const FIELDS = oneOf([
  [6, ''],
  [2, 'p = 0; q;'],
  [2, 'r = next($id);'],
  [1, 'static first = log(new $C(1, 2).m(3));', isClass],
  [1, 'static { log(stranger($id).m(1)); }'],
]);

/** What stands before each member's parameters, and the name of its body. */
const headsOf = ({ declared }) =>
  declared.flatMap((name) =>
    name === 'g'
      ? [
          ['get g', 'get'],
          ['set g', 'set'],
        ]
      : [[name, name]],
  );

function declareClass(outer, C) {
  const base = chance(outer, 40) ? pick(outer, [undefined, ...outer.owners]) : undefined;
  const scope = { ...outer, strict: true, inClass: true, hasBase: !!base, hasPrivates: chance(outer, 25) };
  const given = {
    C,
    superCall: base ? expand(scope, pick(scope, ['super(a, b);', 'super(b, a);', 'super(next($id), 0);'])) : '',
  };
  const own = (head, body) =>
    base && chance(scope, 50) ? '' : node('optional', expand(scope, `$mark ${head}`), BODIES[body](scope, given));
  const privateBody = expand(enterMember(scope, 'g', ['a']), pick(scope, ['$small', 'this.#x + a', 'log(a)']));
  const parts = [
    FIELDS(scope, given),
    scope.hasPrivates ? expand(scope, PRIVATES, { privateBody }) : '',
    own('constructor', 'maker'),
    ...headsOf(scope).map(([head, body]) => own(head, body)),
    scope.hasStatics
      ? expand(scope, '$mark static of(a) { return new $C(a, 1); } $mark static s(a) { return this.of(a).q; }', given)
      : '',
  ];
  const head = pick(scope, [`class ${C}`, `class ${C}`, `const ${C} = class`]);
  return join([head, base ? ` extends ${base}` : '', ' {\n', join(parts, '\n'), '\n};']);
}

function declareFunction(scope, C) {
  const given = { C, superCall: '' };
  const methods = scope.declared
    .filter((name) => name !== 'g')
    .map((name) => join([expand(scope, `$mark ${C}.prototype.${name} = function `), BODIES[name](scope, given), ';']));
  const statics = expand(
    scope,
    '$mark $C.of = (a) => new $C(a, 1); $mark $C.s = function (a) { return this.of(a).q; };',
    given,
  );
  const early = chance(scope, 15) ? expand(scope, 'run(() => new $C(1, 2).m(3)); run(() => $C.of(1));', given) : '';
  return join(
    [
      join([expand(scope, `$mark function ${C}`), BODIES.maker(scope, given)]),
      early,
      ...methods,
      scope.hasStatics ? statics : '',
    ],
    '\n',
  );
}

/** A step of a block. */
function declareOwner(scope) {
  const C = `C${scope.unique()}`;
  const tree = draw(scope, [
    [4, declareClass],
    [1, declareFunction],
  ])(scope, C);
  return { tree: node('statement', tree), scope: { ...scope, owners: [...scope.owners, C] } };
}

function declareObject(scope) {
  const [O, given] = [`O${scope.unique()}`, { C: pick(scope, scope.owners) }];
  // The world calls what it has seen with no receiver, which `finalMethods` rules out where `this` has members.
  const inner = scope.keepsAssumptions ? { ...scope, declared: [] } : scope;
  const parts = headsOf(scope).map(([head, body]) =>
    join([expand(scope, `$mark ${head}`), BODIES[body](inner, given)]),
  );
  const tree = join([`const ${O} = { p: 1, q: 2,\n`, join(parts, ',\n'), '\n};']);
  return { tree: node('statement', tree), scope: { ...scope, instances: [...scope.instances, O] } };
}

module.exports = { MEMBERS, declareObject, declareOwner };
