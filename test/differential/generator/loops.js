// nofn calls and chains, as one more kind of expression with one more kind of callback.
const { oneOf, words } = require('./grammar');

module.exports = {
  loop: oneOf([
    [8, 'nofn.$consumer($list, $callbackArgument)'],
    [3, '$listLoop'],
    [2, 'nofn.$reducer($list, $callbackArgument, $value)'],
    [1, 'nofn.$reducer($list, $callbackArgument)'],
    [2, 'nofn.$objectWalker($record, $callbackArgument)'],
    [1, 'nofn.assign({}, $record, $value)'],
    [4, '$chain.$chainEnd($callbackArgument)'],
    [1, '$chain.reduce($callbackArgument, $value)'],
  ]),
  listLoop: oneOf([
    [5, 'nofn.$producer($list, $callbackArgument)'],
    [1, 'nofn.slice($list, $value, $value)'],
    [1, 'nofn.compact($list)'],
    [1, 'nofn.times(2, $callbackArgument)'],
    [2, '$chain.toArray()'],
  ]),
  chain: oneOf([
    [1, '$source.$stage'],
    [1, '$source.$stage.$stage'],
  ]),
  source: oneOf([
    [4, 'nofn.chain($list)'],
    // A copy, since an array that grows as it is iterated never ends.
    [1, 'nofn.from([...$list])'],
    [1, 'nofn.from(spy($id))'],
    [1, 'nofn.range(0, 3)'],
    [1, 'nofn.entries($record)'],
  ]),
  stage: oneOf([
    [6, '$producer($callbackArgument)'],
    [1, 'take($argument)'],
    [1, 'drop(1)'],
    [1, 'compact()'],
  ]),
  consumer: words(
    'forEach forEach forEach forEachRight some every find findIndex findLast findLastIndex count sum minBy maxBy partition groupBy countBy',
  ),
  producer: words('map map map filter filter reject flatMap takeWhile dropWhile'),
  reducer: words('reduce reduce reduceRight'),
  objectWalker: words('forOwn forOwn mapValues findKey'),
  chainEnd: words('forEach some every find findIndex count sum minBy groupBy'),
};
