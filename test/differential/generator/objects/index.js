// The plain grammar with classes, accessors, patched instances and carried objects.
const { line } = require('../blocks');
const { chance, expand, extend, node, oneOf, pick, times } = require('../grammar');
const { enterFunction } = require('../scope');
const { MEMBERS, declareObject, declareOwner } = require('./owners');
const { declaring, rules } = require('./uses');

const HEADER = `
let total = 0;
const limits = [1, 2];
function stranger(id) { return { p: id, q: 1, g: 2, m: spy(id).m, each: method(id), bump() { return this; }, plus: (w) => w }; }
`;

const HELPERS = {
  resultA: 'const resultA = (p, q) => ({ p, q });',
  resultB: 'function resultB(p, q) { if (p) return { p, r: q }; if (q) return { q, p }; return { p: 7 }; }',
  resultC: 'const resultC = (p, q) => (p ? { p, q } : null);',
  resultD: 'const resultD = (p, q) => (q ? [p, q] : [p]);',
  wrap: 'const wrap = (inner) => ({ p: 1, inner });',
  match: 'const match = (value, cases) => (value?.p ? cases.some(value.p) : cases.none());',
  pipeA: 'const pipeA = (value, ...steps) => steps.reduce((so, step, at) => step(so, at), value);',
  pipeB:
    'function pipeB(value, ...steps) { for (const step of steps) { if (value === 1) continue; value = step(value); if (!value) break; } return value; }',
  pipeC:
    'function pipeC(value, ...steps) { for (let i = steps.length - 1; i >= 0; i--) { if (value === 2) return i; value = steps[i].call(null, value); } return value; }',
  pipeD: 'const pipeD = (value, ...steps) => ((x) => steps.reduceRight((so, step) => step(so), x))(value);',
};

/** A function that is given an instance, and has variables of its own for more. */
function scenario(outer) {
  const v = `v${outer.unique()}`;
  const scope = {
    ...enterFunction(outer),
    // It may be an arrow.
    hasArguments: outer.hasArguments,
    instances: [...outer.instances, v],
    assignable: [[v, 'instance']],
    mayReturnAnything: true,
  };
  const given = { v, body: declaring(scope), input: expand({ ...outer, depth: 1 }, '$instance') };
  const form = pick(outer, [
    'run(function ($v) { let total = 0; try { $body } finally { log(total); } }, $input);',
    'run(($v) => { let total = 0; $body return total; }, $input);',
    'run(($v) => { let total = 0; $body return total; }, $input);',
    'try { let $v = $input; $body } catch (error) { log(error); }',
  ]);
  const top = form.startsWith('try') && {
    body: declaring({ ...outer, instances: scope.instances, assignable: scope.assignable }),
  };
  return {
    tree: node(
      'statement',
      expand(outer, outer.flattens ? form.replace('run(', 'run(/** @flatten */ ') : form, { ...given, ...top }),
    ),
    scope: outer,
  };
}

const ready = (scope) => ({ tree: '', scope: { ...scope, members: scope.declared, isReady: true } });

/** With `keepsAssumptions`, no read and no conversion runs code, and no marked method is hidden. */
module.exports = (keepsAssumptions) => ({
  rules: (plain) =>
    extend(
      { ...plain, ...rules, ...(keepsAssumptions && { trap: oneOf([[1, '({ p: $value })']]) }) },
      {
        caller: [85, () => ''],
        value: [8, (scope) => (scope.members.length > 0 ? rules.small(scope) : plain.value(scope))],
      },
    ),
  traits: (scope) => ({
    keepsAssumptions,
    awkward: chance(scope, 5),
    auto: chance(scope, 5),
    tampers: !keepsAssumptions && chance(scope, 20),
    hasClosures: chance(scope, 30),
    // A few of everything in each program, so that it stays small.
    declared: MEMBERS.filter((name) => name === 'm' || chance(scope, 50)),
    helpers: [
      pick(scope, ['resultA', 'resultB']),
      ...Object.keys(HELPERS)
        .slice(2)
        .filter(() => chance(scope, 20)),
    ],
    hasStatics: chance(scope, 25),
    mostFunctions: 1,
    owners: [],
    instances: [],
    records: [],
    assignable: [],
  }),
  header: ({ helpers }) => HEADER + helpers.map((name) => `/** @inline */ ${HELPERS[name]}\n`).join(''),
  before: (scope) => [
    ...times(chance(scope, scope.isBrief ? 20 : 35) ? 2 : 1, () => declareOwner),
    ...(chance(scope, 15) ? [declareObject] : []),
    ready,
    ...times(!scope.isBrief && chance(scope, 25) ? 2 : 1, () => scenario),
  ],
  after: () => [line('log(total);')],
});
