// The part of the grammar that React Compiler accepts. These rules replace their namesakes inside a component.
const { expand, nesting, oneOf, pick } = require('../../../differential/generator/grammar');
const { NAMES, enterArrow, pickNames } = require('../../../differential/generator/scope');

const canCall = (scope) => scope.functions.length > 0;
const hasLocals = (scope) => scope.counters.length > 0;

/** A callback that may read the component's props and variables. */
const capturing = (template) => (scope) => {
  const [x, y] = pickNames(scope, NAMES.value, 2);
  return expand({ ...enterArrow(scope, [x, y]), depth: Math.min(scope.depth, 1) }, template, { x, y });
};

// `log` and `next` are impure. The compiler cannot tell, and so the trace shows each time that they run.
module.exports = {
  value: nesting(
    'value',
    [
      [10, '$name'],
      [8, (scope) => pick(scope, scope.counters), hasLocals],
      [3, '$literal'],
      [2, 'next($id)'],
      [3, '$objectName.$key'],
      [2, '$recordName.$key'],
      [1, '$constantName'],
      [1, '__DEV__'],
    ],
    [
      [14, '$call', canCall],
      [8, '$loop'],
      [4, '($value $operator $value)'],
      [2, '($name $logical $value)'],
      [2, '($name ? $value : $value)'],
      [3, 'log($value)'],
      [1, '$objectName.m($value)'],
      [1, '$record'],
      [1, '$list'],
    ],
  ),
  object: nesting('object', [[1, '$objectName']], [[1, '$objectName']]),
  record: nesting(
    'record',
    [[1, '$recordName']],
    [
      [1, '$recordCall'],
      [1, '({ p: $value, q: $value })'],
    ],
  ),
  pair: nesting(
    'list',
    [[1, '$listName']],
    [
      [1, '$pairCall'],
      [1, '[$value, $value]'],
    ],
  ),
  list: nesting(
    'list',
    [[1, '$listName']],
    [
      [5, '$listName'],
      [2, '$pair'],
      [1, '$listLoop'],
    ],
  ),
  callbackLiteral: oneOf([
    // The compiler moves one that captures nothing out of the component.
    [3, '((item) => log(item) $operator $literal)'],
    [1, '((item, place) => { if (place) return next($id); return item; })'],
    [4, capturing('(($x, $y) => $value)')],
    [2, capturing('(($x, $y) => { if ($value) return $value; return log($x); })')],
  ]),
};
