// Constants, tables of them and build flags, with the reads and writes that decide whether they may be inlined.
const { nesting, oneOf } = require('./grammar');
const { readable } = require('./scope');

module.exports = {
  getterResult: (scope) => (scope.keepsAssumptions ? `${scope.unique()}` : `next(${scope.unique()})`),
  constantName: readable('constant'),
  constant: nesting(
    'value',
    [[1, '$literal']],
    [
      [4, '($constant $operator $constant)'],
      [1, '($constant $logical $constant)'],
      [1, '($unary $constant)'],
      [1, '`${$constant}!`'],
      [1, (scope) => (scope.dead.includes('K') ? '2' : 'K')],
    ],
  ),
  table: oneOf([
    [2, 'Object.freeze({ p: $constant, q: $constant })'],
    [1, 'Object.freeze({ p: $constant, get q() { return $getterResult; } })'],
    [1, '({ p: $constant, q: $constant })'],
  ]),
  constantRead: oneOf([
    [8, '$constantName'],
    [1, '({ $constantName })'],
    [3, 'T.$key', (scope) => !scope.dead.includes('T')],
    [1, '(T.$key = $literal)', (scope) => !scope.strict],
    [1, 'T'],
    [2, '__DEV__'],
  ]),
};
