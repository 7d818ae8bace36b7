// Marked functions written for components to call. The plain grammar's own are called too.
const { draw, expand, node } = require('../../../differential/generator/grammar');
const { enterArrow } = require('../../../differential/generator/scope');

const VALUE = ['$argument'];
const JOB = ['$argument', '$callbackLiteral'];

// Pasted into a component, most of these would make the compiler give up on it, or change what it memoises.
const HELPERS = [
  [2, ['function $f(v, job) { try { return job(v); } finally { next($id); } }', JOB]],
  [1, ['function $f(v, job) { try { if (!v) throw v; return job(v); } catch { return 0; } }', JOB]],
  [2, ['const $f = (v) => log(v) + ++total;', VALUE]],
  [1, ['function $f(v) { total ||= 1; total += 1; return [v, total]; }', VALUE]],
  [2, ['const $f = (v) => ({ p: log(v), q: [v] });', VALUE, 'record']],
  [2, ['const $f = (v) => v $operator $literal;', VALUE]],
  [1, ['const $f = (v) => v.p;', ['$recordName']]],
  [1, ['const $f = (v) => <Show p={v} />.props.p;', VALUE]],
  [
    2,
    [
      'function $f(list, job) { for (var i = 0; i < list.length; i++) if (job(list[i], i)) return i; }',
      ['$list', '$callbackLiteral'],
    ],
  ],
];

const LOCAL_HELPERS = [
  [3, ['const $f = (c) => $value;', VALUE]],
  [1, ['const $f = (v) => log(v);', VALUE]],
  [2, ['const $f = (c, job) => { if ($value) return job(c); return $value; };', JOB]],
  [1, ['function $f(c) { log(c); return $value; }', VALUE]],
];

/** A step of a block, from rows of `[template, arguments, returns]`. */
const declareHelper = (table) => (scope) => {
  const [template, passed, returns = 'value'] = draw(scope, table);
  const name = `f${scope.unique()}`;
  const inner = { ...enterArrow(scope, ['c']), depth: 1 };
  const signature = { name, returns, parameters: passed.map((argument) => ({ argument })) };
  return {
    tree: node('statement', '/** @inline */ ', expand(inner, template, { f: name })),
    scope: { ...scope, functions: [...scope.functions, signature] },
  };
};

module.exports = { HELPERS, LOCAL_HELPERS, declareHelper };
