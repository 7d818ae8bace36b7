// Lists of statements. A block settles its declarations first, so the code before one knows it is in the dead zone.
const { between, chance, draw, expand, join, node, pick, times } = require('./grammar');
const { NAMES, bind, enterFunction, pickNames, reserve, ruleFor, without } = require('./scope');
const { declareFunction } = require('./functions');

const OF_TWO_VALUES = [
  [3, '$keyword $x$annotation = $value, $y$annotation = $value;'],
  [4, '$keyword [$x, $y]$annotation = $pair;'],
  [4, '$keyword { p: $x, q: $y }$annotation = $record;'],
  [1, '$keyword { q: $x = $value, p: $y = $value } = $record;'],
  [1, '$keyword [$x = $value, ...$y] = $pair;'],
  [1, '$keyword [, $x] = $pair, { p: $y } = $record;'],
  [1, '$keyword { [$property]: $x, ...$y } = $record;'],
  [1, '$keyword { p: [$x], q: { p: $y } } = { p: $pair, q: $record };'],
];

const OF_ONE_VALUE = [
  [12, '$keyword $x$annotation = $value;'],
  [5, '$keyword $x$annotation = $call;'],
  [2, '$keyword $x$annotation = $literal;'],
  [2, '$keyword $x$annotation = $name;'],
  [2, '$keyword $x$annotation = $record;'],
  [2, '$keyword $x$annotation = $closure;'],
  [1, 'let $x$annotation;'],
  [1, 'class $x { static p = $literal; }'],
];

function declarationForm(scope, names) {
  if (names.length === 2) return draw(scope, OF_TWO_VALUES);
  const rule = ruleFor(names[0]);
  return rule === 'value' ? draw(scope, OF_ONE_VALUE) : `$keyword $x$annotation = $${rule};`;
}

function variables(names) {
  return (scope) => {
    const [x, y] = names;
    const keyword = ['constant', 'table'].includes(ruleFor(x)) ? 'const' : pick(scope, ['let', 'const']);
    const tree = expand(scope, declarationForm(scope, names), { keyword, x, y });
    return { tree: node('statement', tree), scope: bind(scope, names, keyword) };
  };
}

// In a sloppy block this also assigns a `var` of the enclosing function.
const innerFunction = (name) => (scope) => ({
  tree: node('statement', expand(enterFunction(scope), 'function $x() { return $name; }', { x: name })),
  scope: bind(scope, [name]),
});

const statement = (scope) => ({ tree: scope.rules.statement(scope), scope });

function planDeclaration(scope, taken) {
  const values = without(NAMES.value, taken);
  const others = without(Object.values(NAMES).flat(), [...taken, ...NAMES.value]);
  const names = chance(scope, 30) ? pickNames(scope, others, 1) : pickNames(scope, values, between(scope, 1, 2));
  if (names.length === 0) return { names, step: statement };
  const isFunction = names.length === 1 && values.includes(names[0]) && chance(scope, 10);
  return { names, step: isFunction ? innerFunction(names[0]) : variables(names) };
}

/** Runs steps that each give a tree and the scope after it. What is hoisted goes last, below its uses. */
function sequence(scope, steps) {
  const inPlace = [];
  const hoisted = [];
  scope = { ...scope, typesOfBlock: [] };
  for (const step of steps) {
    const result = step(scope);
    (result.isHoisted ? hoisted : inPlace).push(result.tree);
    scope = result.scope;
  }
  return join([...inPlace, ...hoisted], '\n');
}

/** Some statements and declarations, none of a name in `taken`, and then `ending`. */
function statements(scope, { count, taken = [], ending = '' }) {
  const declared = [];
  const steps = times(count, () => {
    if (scope.nesting > 0 && chance(scope, 5)) return declareFunction;
    if (scope.declare && chance(scope, 15)) return scope.declare;
    if (chance(scope, 70)) return statement;
    const { names, step } = planDeclaration(scope, [...taken, ...declared]);
    declared.push(...names);
    return step;
  });
  return sequence(reserve(scope, declared), [...steps, (last) => ({ tree: expand(last, ending), scope: last })]);
}

const body = (least, most, ending) => (scope) =>
  statements(scope, { count: between(scope, least, most), taken: scope.parameters, ending });

/** A step of a block that declares nothing. */
const line = (template) => (scope) => ({ tree: node('statement', expand(scope, template)), scope });

module.exports = {
  line,
  sequence,
  rules: {
    block: (scope) => join(['{\n', statements(scope, { count: between(scope, 1, 2) }), '}']),
    ending: (scope) =>
      node('statement', scope.returns === 'value' && chance(scope, 15) ? '' : expand(scope, 'return $returned;')),
    functionBody: body(1, 2, '$ending'),
    markedBody: body(1, 3, '$ending'),
    callerBody: body(2, 4, 'log($name, $name, $name); $ending'),
  },
};
