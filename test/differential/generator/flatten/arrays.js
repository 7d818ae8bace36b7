// Chains of Array methods, on arrays and on all that only looks like one.
const { deeper, expand, oneOf, words } = require('../grammar');

const isUnassumed = (scope) => !scope.keepsAssumptions;

module.exports = {
  listing: words('keys values entries entries'),
  receiverList: oneOf([
    [8, '$listName'],
    [4, 'log([$name, , 2, undefined, plain($id)])'],
    [2, '[$value, , $value]'],
    [1, '[1, 2, 3]'],
    [4, 'watched([1, , $name], $id)', isUnassumed],
    [1, 'watched(Sub.of(1, 2), $id)', isUnassumed],
    [1, 'log(Sub.of(1, 2))'],
    [1, 'log(new Set([1, 2]))'],
    [1, 'log(Uint8Array.of(1, 2))'],
    [1, 'log({ length: 2, 0: 1, forEach: [].forEach, map: [].map, some: [].some, filter: method($id) })'],
    [3, 'Object.$listing($record)'],
    [2, 'Array.from({ length: $count }, $step)'],
  ]),
  count: words("2 3 0 -1 1.5 '2' undefined"),
  step: oneOf([
    [8, '$quietStep'],
    [6, '$callbackArgument'],
    [1, 'Boolean'],
    [2, '$numberStep', isUnassumed],
    [1, '((v, i, all) => (more() && all.pop(), log(v, i, all)))'],
    [1, '((v, i, all) => (more() && (all[i + 1] = 9), v))'],
    [1, '((v) => (more() && $listName.shift(), v))'],
    [1, '(([k, v] = []) => log(k, v))'],
  ]),
  // What gives numbers, now and then or always, and what only fuses if it gets them.
  numberStep: oneOf([
    [2, '((v, i) => (log(v), i * 2))'],
    [2, '((v, i) => (log(v), i === 1 ? { valueOf: () => log(i) } : i))'],
    [2, '((v) => v > 0)'],
    [2, '((v, i) => v * i)'],
  ]),
  // What fuses. None of these throws, since a chain that stops early may drop a read.
  quietStep: oneOf([
    [3, '((v) => v !== 1)'],
    [3, '((v, i) => i)'],
    [2, '((v, i) => (i === 1 ? [v, , i] : v))'],
    [2, '((v, i) => [v?.p, i])'],
    [2, '((v) => v === $name)'],
    [2, '((v, i) => i % 2 === 0)'],
    [1, '((v) => ($variable = v))'],
  ]),
  arrayStage: oneOf([
    [8, '$arrayStageName($step)'],
    [1, '$arrayStageName($step, $value)'],
    [1, '$arrayStageName($selfStep, $self)'],
  ]),
  // Each call has to get the same `this`, and be a call of the same function.
  selfStep: oneOf([
    [3, '(function (v) { return log(this, v); })'],
    [1, '(function self(v) { return log(self, this, v); })'],
    [1, 'o.m'],
  ]),
  self: oneOf([
    [1, '[]'],
    [1, '({ p: 1 })'],
    [1, '(() => 1)'],
    [2, '$value'],
  ]),
  arrayStageName: words('map map filter filter flatMap'),
  arraySinkName: words('forEach forEach some every find findIndex findLast findLastIndex'),
  arrayReducer: words('reduce reduce reduceRight'),
  arraySink: oneOf([
    [8, '$arraySinkName($step)'],
    [1, '$arraySinkName(function (v) { return log(typeof this, v === this); }, $value)'],
    [1, '$arraySinkName($selfStep, $self)'],
    [2, '$arrayReducer($step, $value)'],
    [2, '$arrayReducer((so, v, i) => [so, v, i], $argument)'],
    [1, '$arrayReducer($step)'],
    [3, '$arrayReducer((sum, v) => sum + v, 0)', isUnassumed],
    [1, '$arrayReducer((sum, v) => sum * v, $value)', isUnassumed],
  ]),
  arrayChain: deeper(
    'list',
    oneOf([
      [3, '$chainMark$receiverList.$arrayStage'],
      [2, '$chainMark$receiverList.$arrayStage.$arrayStage'],
    ]),
  ),
  arrayResult: deeper('value', (scope) => expand(scope, '($arrayUse)')),
  arrayUse: oneOf([
    [3, '$chainMark$receiverList.$arraySink'],
    [4, '$chainMark$receiverList.$arrayStage.$arraySink'],
    [2, '$chainMark$receiverList.$arrayStage.$arrayStage.$arraySink'],
    [1, '$chainMark$listName?.$arrayStage.$arraySink'],
    [3, '$arrayChain'],
  ]),
  chainMark: (scope) => (scope.flattens ? '' : '/* @inline */ '),
};
