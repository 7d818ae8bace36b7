// What only the top level of a file may hold: namespaces, ambient declarations and exports of types.
const { line, sequence } = require('../blocks');
const { declareFunction } = require('../functions');
const { chance, draw, expand, join, node, pick } = require('../grammar');
const { NAMES, bind } = require('../scope');
const { detached } = require('./declarations');

const exportedFunction = (scope) => {
  const name = `f${scope.unique()}`;
  const inner = { ...bind(scope, ['b']), parameters: ['b'], returns: 'value', lexical: [] };
  const signature = { name, returns: 'value', parameters: [{ argument: '$argument' }] };
  return {
    tree: node('statement', expand(inner, '/** @inline */ export function $f(b$annotation) { $inside }', { f: name })),
    scope: { ...scope, functions: [...scope.functions, signature] },
  };
};

/** Its exports hide the outer variables of the same names in each of its blocks, where they are properties. */
function namespace(scope) {
  const N = `Space${scope.unique()}`;
  const x = pick(scope, NAMES.value);
  const K = pick(scope, NAMES.constant);
  const home = { ...detached(scope), receiver: undefined, returns: undefined, nesting: 1, depth: 2, lexical: [x, K] };
  const inner = { ...bind(bind(home, [x]), [K], 'const'), parameters: [x, K] };
  const exported = exportedFunction(inner);
  const use = line(`log(${x}, ${K}, $call);`);
  const first = sequence(inner, [
    line(`export let ${x}$annotation = next($id);`),
    line(`export const ${K} = $literal;`),
    () => exported,
    ...(chance(scope, 40) ? [declareFunction] : []),
    line('$statement'),
    use,
  ]);
  const second = sequence({ ...exported.scope, members: [...scope.members, `${N}.${x}`] }, [
    line(`onEffect((v) => { ${pick(scope, [x, `${N}.${x}`])} = v; });`),
    line('$statement'),
    use,
  ]);
  const blocks = [first, ...(chance(scope, 60) ? [second] : [])].map((body) =>
    node('statement', `namespace ${N} {\n`, body, '}'),
  );
  return { tree: join(blocks, '\n'), scope: { ...scope, members: [...scope.members, `${N}.${x}`, `${N}.${K}`] } };
}

/** A namespace that adds properties to a marked function. */
function mergedFunction(scope) {
  const name = `f${scope.unique()}`;
  const template = '/** @inline */ function $f() { return $name; } namespace $f { export const p = $literal; }';
  const signature = { name, returns: 'value', parameters: [] };
  return {
    tree: node('statement', expand(scope, template, { f: name })),
    scope: { ...scope, functions: [...scope.functions, signature] },
  };
}

/** A constant with a name that nothing else has, so that a type which outlives it finds no other. */
function constant(scope) {
  const name = `LIMIT${scope.unique()}`;
  const form = pick(scope, ['$literal', '2 as const', '3 satisfies number']);
  return {
    tree: node('statement', expand(scope, `const ${name} = ${form};`)),
    scope: { ...scope, members: [...scope.members, name] },
  };
}

const exportType = (scope) =>
  line(`export type { ${pick(scope, scope.functions).name} as Name$id, K as Name$id };`)(scope);

// Babel takes the `export` in a namespace only in a module.
const canExport = (scope) => scope.isFlat && scope.isModule;

const STEPS = [
  [8, (scope) => scope.declare(scope)],
  [2, constant],
  [4, namespace, canExport],
  [1, mergedFunction, canExport],
  [2, line('export type Name$id = $type;'), canExport],
  [1, exportType, canExport],
  [1, line('export const value$id$annotation = $initialiser;'), canExport],
];

module.exports = { topLevelStep: (scope) => draw(scope, STEPS)(scope) };
