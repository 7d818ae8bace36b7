// The classes of TypeScript projects: static instances, parameter properties, abstract bases and arrow fields, with
// namespaces and nested objects. Any call may patch any of them.
const { line } = require('./blocks');
const { between, chance, expand, join, nesting, node, oneOf, pick, times } = require('./grammar');
const { enterFunction } = require('./scope');

const PATCHES = [
  'Point.prototype.sum = method($id);',
  'Point.of = method($id);',
  'Point.ZERO.sum = method($id);',
  'Point.ZERO.twice = method($id);',
  'Point.ZERO.twice = new Point(3, 4).twice;',
  "Object.defineProperty(Point.prototype, 'x', { set: (x) => early(x), get: () => 1, configurable: true });",
  'Base.prototype.size = method($id);',
  'Middle.prototype.size = method($id);',
  'delete Leaf.prototype.area;',
  'Object.setPrototypeOf(Leaf.prototype, { size: method($id) });',
  'Space.outer = method($id);',
  'Space.first = method($id);',
  'Space.Inner.deep = method($id);',
  'Space.Inner = { deep: method($id) };',
  'tools.named = method($id);',
  'tools.inner.deep = method($id);',
  'tools.inner = null;',
];

/**
 * esbuild reads an `export const` from the namespace object, and Babel from a variable. Inside the namespace, the plugins
 * take a constant or a marked function to be what it was declared as, so only Babel can judge a patch of those.
 */
const patchesFor = ({ stripper, marks }) => [
  ...PATCHES,
  ...(stripper === 'babel' ? ['Space.K = $literal;'] : []),
  ...(stripper === 'babel' || !marks ? ['Space.arrow = method($id);'] : []),
];

const number = nesting(
  'value',
  [
    [4, '$operand'],
    [2, '$literal'],
    [1, 'next($id)'],
  ],
  [
    [4, '($number + $number)'],
    [1, '($number ? $number : $number)'],
    [2, (scope) => expand(scope, pick(scope, scope.locals)), (scope) => scope.locals.length > 0],
    [1, 'tamper()'],
    [12, (scope) => expand(scope, pick(scope, USES)), (scope) => scope.usesAll],
  ],
);

const USES = [
  '$point.sum($number)',
  '$point.twice($number)',
  '$point.viaPrivate($number)',
  '$point.next?.sum($number)',
  '($point.next?.moved($number).sum($number) ?? $number)',
  '$point.next?.next?.sum?.($number)',
  'shape.area($number)',
  'shape.size($number)',
  'new Leaf().size($number)',
  'Space.outer($number)',
  'Space.arrow($number)',
  'Space.first($number)',
  'Space?.Inner.deep($number)',
  'Space.Inner.deep($number)',
  'tools.named($number)',
  'tools.inner.deep($number)',
  'tools.inner?.deep($number)',
];

/** An expression in the body of a member with the parameter `a`. `locals` are further forms that it may use. */
const bodyWith =
  (...locals) =>
  (scope) =>
    number({ ...enterFunction(scope), operands: ['a'], locals, usesAll: false, depth: 2 });

const POINT = `$export class Point {
  $staticInstance
  $mark twice = (a) => $inField;
  $mark #hidden = (a) => $inField;
  $mark static of = (a) => new Point(a, 1);
  constructor(public x = 0, readonly y = $literal, public next?: Point) { $construction }
  $mark sum(a) { return $inPoint; }
  $mark moved(a) { return new Point(a, this.y, this.next); }
  $mark viaPrivate(a) { $swapPrivate return this.#hidden(a) + (this.next?.#hidden($inField) ?? 0); }
}`;

const SHAPES = `abstract class Base { abstract area(a); $mark size(a) { return $inBase; } }
$export class Middle extends Base { $mark area(a) { return $plainBody; } }
class Leaf extends Middle { $mark area(a) { return $plainBody; } $flatten size(a) { return super.size(a) + super.area(a); } }`;

const SPACE = `$export namespace Space {
  const L = $literal;
  export const K = $literal;
  let count = 0;
  function local(a) { return $plainBody; }
  $mark export function first(a) { return $plainBody; }
  export const arrow = (a) => $plainBody;
  $mark export function outer(a) { return $inSpace; }
  $namespaceCode
  export namespace Inner { $mark export function deep(a) { return $inSpace; } }
}`;

const TOOLS = `function named(a) { return $plainBody; }
$export const tools = { named, made: $objectCode, inner: { $mark deep(a) { return $plainBody; } } };`;

const RULES = {
  number,
  operand: (scope) => pick(scope, scope.operands),
  point: oneOf([
    [3, 'point'],
    [1, 'Point.ZERO'],
    [1, 'new Point($number, 2, point)'],
    [1, 'Point.of($number)'],
    [1, 'point.moved($number)'],
  ]),
  mark: (scope) => (scope.marks && chance(scope, 70) ? '/** @inline */' : ''),
  flatten: (scope) => (!scope.marks || chance(scope, 30) ? '/** @flatten */' : ''),
  export: (scope) => (chance(scope, 50) ? 'export' : ''),
  patch: (scope) => expand(scope, `run(() => { ${pick(scope, patchesFor(scope))} });`),
  plainBody: bodyWith(),
  inField: bodyWith('this.x'),
  inPoint: bodyWith('this.x', 'this.y', 'this.twice(a)', 'Point.ZERO.x'),
  inBase: bodyWith('this.area(a)'),
  inSpace: bodyWith(
    'L',
    'L',
    'local(a)',
    'local(a)',
    'first(a)',
    'first(a)',
    'K',
    'arrow(a)',
    'count++',
    'Space.first(a)',
  ),
  staticInstance: oneOf([
    [3, 'static ZERO = new Point(0, 0);'],
    [1, 'static readonly ZERO = Object.freeze(new Point());'],
    [1, 'static ZERO = (tamper(), new Point(0, 0));'],
  ]),
  construction: (scope) => pick(scope, ['', '', '', 'this.z = x;', 'tamper();']),
  swapPrivate: (scope) => (chance(scope, 15) ? 'this.#hidden = log;' : ''),
  namespaceCode: (scope) => pick(scope, ['', '', '', 'tamper();', 'early(0);']),
  objectCode: (scope) => pick(scope, ['0', '0', 'tamper()']),
};

/** `early` runs the user, perhaps before all that it uses is defined. `tamper` patches on one of its calls. */
function header(scope) {
  const inner = { ...enterFunction(scope), operands: ['b'], locals: [], usesAll: true, depth: 3 };
  const uses = times(between(scope, 1, 4), () => node('statement', expand(inner, 'log($number);')));
  return join([
    expand(
      scope,
      `let ticks = 0;\n/** @noinline */ function tamper() { if (++ticks === ${between(scope, 1, 12)}) $patch return 1; }\n`,
    ),
    expand(scope, '$flatten function use(point: Point, shape: Base, b) {\n'),
    join(uses, '\n'),
    '\n}\nfunction early(b) { run(use, { sum: method(0) }, { area: method(0) }, b); }\n',
  ]);
}

function steps(scope) {
  const perhaps = (percent, template) => (chance(scope, percent) ? [line(template)] : []);
  const declarations = [POINT, 'const ORIGIN = new Point(0, 0);', SHAPES, SPACE, TOOLS];
  const calls = ['new Point(1, 2, ORIGIN), new Leaf()', 'new Point(1, 2), new Middle()', 'Point.ZERO, new Leaf()'];
  return [
    ...declarations.flatMap((each) => [line(each), ...perhaps(10, '$patch'), ...perhaps(5, 'early(1);')]),
    ...calls.flatMap((each) => [line(`run(() => use(${each}, $literal));`), ...perhaps(50, '$patch')]),
  ];
}

module.exports = ({ stripper }) => ({
  rules: (plain) => ({ ...plain, ...RULES, caller: () => '' }),
  traits: (scope) => ({
    stripper,
    strict: true,
    isFlat: true,
    awkward: false,
    mostFunctions: 1,
    marks: chance(scope, 50),
  }),
  header,
  before: steps,
});
