// Classes without marks, and one flattened function that computes with them. `patch` changes a class from outside.
const { between, chance, expand, join, nesting, node, oneOf, pick, times } = require('./grammar');

const CONSTRUCTORS = [
  [6, 'constructor(x, y) { this.x = x; this.y = y; }'],
  [1, 'constructor(x = 0, y = 1) { this.x = x; this.y = y; }'],
  [1, 'y = 3; constructor(x) { this.x = x; }'],
  [1, 'constructor(x, y) { this.x = x; this.y = y * 2; }'],
];
const CONSTRUCTORS_WITH_EFFECTS = [
  [2, 'constructor(x, y) { if (x === 4) throw new RangeError(log(x)); this.x = x; this.y = y; }'],
  [1, 'constructor(x, y) { this.x = x; this.y = y; made++; }'],
  [1, 'constructor(x, y) { this.x = x; for (const each of [log(y)]) this.y = each; this.y = y; }'],
];

const CLASSES = `
let made = 0;
class C1 {
  $initialiser
  $mark plus(other) { return new C1(this.x + other.x, this.y + other.y); }
  $mark times(n) { return new C1(this.x * n, this.y * n); }
  $mark dot(other) { return this.x * other.x + this.y * other.y; }
  grow(n) { this.x += n; return this; }
  orNull(n) { return this.x > n ? this.times(2) : null; }
  $mark get size() { return this.dot(this) % 7; }
  get half() { return $half; }
  set size(n) { this.y = n; }
  $statics
}
class C2 {
  constructor(from, to) { this.from = from; this.to = to; }
  at(n) { return this.from.plus(this.to.times(n)); }
  times(n) { return this.at(n); }
}
const given = supply(new C1(1, 2), new C2(new C1(0, 1), new C1(2, 0)));
`;

const variableOf = (kind) => (scope) => pick(scope, scope[kind]);
const isOpen = (scope) => !scope.isClosed;

/** A list of statements, each of which may declare a variable for those after it. */
function statements(outer) {
  let scope = { ...outer, depth: 2, nesting: outer.nesting + 1 };
  const parts = times(between(scope, 1, scope.nesting === 1 ? 4 : 3), () => {
    if (!chance(scope, 40)) return node('statement', scope.rules.statement(scope));
    const [name, keyword] = [`v${scope.unique()}`, pick(scope, ['const', 'let'])];
    const [rule, kind] = chance(scope, 70) ? ['vector', 'vectors'] : ['number', 'numbers'];
    const tree = expand(scope, `${keyword} ${name} = $${rule};`);
    const assignable = keyword === 'let' && kind === 'vectors' ? [...scope.assignable, name] : scope.assignable;
    scope = { ...scope, [kind]: [...scope[kind], name], assignable };
    return node('statement', tree);
  });
  return join(parts, '\n');
}

const loop = (template, kind) => (scope) => {
  const name = `i${scope.unique()}`;
  const inner = { ...scope, [kind]: [...scope[kind], name], labels: [...scope.labels, `${name}s`] };
  return expand(scope, `${name}s: ${template}`, { i: name, statements: statements(inner) });
};
const callback = (template) => (scope) => {
  const i = `i${scope.unique()}`;
  return expand({ ...scope, vectors: [...scope.vectors, i] }, template, { i });
};
const mayNest = (scope) => scope.nesting < 3;
const isInLoop = (scope) => scope.labels.length > 0;
const hasEffects = (scope) => chance(scope, scope.effects);

const mayStore = (scope) => isOpen(scope) || hasEffects(scope);

const RULES = {
  initialiser: (scope) =>
    join([
      scope.rules.mark(scope),
      oneOf(scope.constructsWithEffects ? CONSTRUCTORS_WITH_EFFECTS : CONSTRUCTORS)(scope),
    ]),
  // Under `plainData` a getter must have no effect.
  half: (scope) => (scope.constructsWithEffects ? 'this' : 'this.times(0.5)'),
  mark: (scope) => (chance(scope, scope.marks) ? '/** @inline */ ' : ''),
  statics: (scope) => (chance(scope, 30) ? 'static ZERO = new C1(0, 0);' : ''),
  digit: (scope) => String(between(scope, 0, 4)),
  moment: (scope) => String(between(scope, 0, 40)),
  local: variableOf('vectors'),
  assignable: variableOf('assignable'),
  label: variableOf('labels'),
  statements,
  number: nesting(
    'value',
    [
      [2, '$digit'],
      [3, variableOf('numbers')],
      [2, '$local.x'],
    ],
    [
      [3, '$vector.dot($vector)'],
      [3, '$vector.size'],
      [2, '$vector.y'],
      [2, '($number + $number)'],
      [1, 'Math.abs($number)'],
      [1, '($vector.orNull($digit)?.x ?? 0)'],
      [1, '(sum += $number)'],
      [1, 'given.number', isOpen],
      [1, callback('given.list.findIndex(($i) => $number > $digit)'), isOpen],
      [2, 'patch($moment)', hasEffects],
    ],
  ),
  vector: nesting(
    'text',
    [
      [4, '$local'],
      [3, 'new C1($digit, $digit)'],
      [1, 'given.vector', isOpen],
    ],
    [
      [3, 'new C1($number, $number)'],
      [5, '$vector.plus($vector)'],
      [3, '$vector.times($number)'],
      [1, '$vector.grow($number)'],
      [1, '$vector.half'],
      [1, '($vector.orNull($digit) ?? $vector)'],
      [2, 'new C2($vector, $vector).at($number)'],
      [1, 'given.line.times($number)', isOpen],
      [1, callback('given.list.reduce((total, $i) => total.plus($vector), $local)'), isOpen],
      [1, '($number > $digit ? $vector : $vector)'],
    ],
  ),
  statement: oneOf([
    [5, 'sum += $number;'],
    [5, '$assignable = $vector;'],
    [1, '$local.x = $number;'],
    [1, '{ const { x, y } = $vector; sum += x - y; }'],
    [2, 'out.push($number);', mayStore],
    [1, 'out.push($vector);', mayStore],
    [1, 'bytes[1] = $number;', mayStore],
    [2, callback('given.list.forEach(($i) => { $assignable = $vector; });'), isOpen],
    [3, 'patch($moment);', hasEffects],
    [2, 'log($vector);', hasEffects],
    [2, 'given.sink = $number;', hasEffects],
    [1, '$local.size = $number;', hasEffects],
    [1, 'made += $number;', hasEffects],
    [1, 'out.push(() => $local);', hasEffects],
    [1, 'if ($number > 9) return $vector;'],
    [1, 'if ($number > 30) throw $vector;'],
    [1, 'if ($number > $digit) continue $label;', isInLoop],
    [1, 'if ($number > 9) break $label;', isInLoop],
    [3, 'if ($number > $digit) {\n$statements\n} else {\n$statements\n}', mayNest],
    [1, 'switch ($number % 3) { case 0: {\n$statements\n} case 1: sum++; break; default: {\n$statements\n} }', mayNest],
    [1, 'try {\n$statements\n} catch (error) { out.push(error); } finally { sum++; }', mayNest],
    [6, loop('for (let $i = 0; $i < count; $i++) {\n$statements\n}', 'numbers'), mayNest],
    [2, loop('while ($local.dot($local) > 0 && turns < 4) { const $i = turns++;\n$statements\n}', 'numbers'), mayNest],
    [1, loop('do { const $i = turns++;\n$statements\n} while (turns < 3);', 'numbers'), mayNest],
    [4, loop('for (const $i of given.items) {\n$statements\n}', 'vectors'), (scope) => mayNest(scope) && isOpen(scope)],
  ]),
};

const FUNCTION = `
/** @flatten */
function work(count, start) {
  const out = [], bytes = new Int8Array(2);
  let sum = 0, turns = 0, at = $first;
  $body
  out.push(sum, bytes[1], at.x);
  return out;
}
for (const count of [3, given.number, 1, 2]) { run(work, count, given.vector); patch($moment); }
log(made);`;

/** `isPlain`: `plainData` is assumed. */
module.exports = (isPlain) => ({
  rules: () => RULES,
  traits: (scope) => ({
    awkward: false,
    auto: false,
    // A closed function reads no object from elsewhere, so it needs no assumption.
    isClosed: chance(scope, isPlain ? 30 : 80),
    effects: pick(scope, isPlain ? [0, 20, 100] : [0, 0, 0, 20, 100]),
    constructsWithEffects: chance(scope, 15),
    marks: pick(scope, [0, 0, 0, 30]),
    worldSeed: between(scope, 1, 1e9),
  }),
  topLevel(outer) {
    const vectors = outer.isClosed ? ['at'] : ['at', 'start'];
    const scope = { ...outer, nesting: 0, vectors, numbers: ['sum'], assignable: ['at'], labels: [] };
    const first = outer.isClosed || chance(scope, 50) ? 'new C1(1, 1)' : 'start';
    const body = chance(scope, 60)
      ? loop('for (let $i = 0; $i < count; $i++) {\n$statements\n}', 'numbers')(scope)
      : statements(scope);
    return expand(scope, CLASSES + FUNCTION, { first, body });
  },
});
