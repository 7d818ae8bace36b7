// What programs do with instances, and with the small literals that they carry about.
const { chance, expand, join, nesting, node, oneOf, pick, times, between } = require('../grammar');

const can = (name) => (scope) => scope.members.includes(name);
const has = (list) => (scope) => scope[list].length > 0;
const canMake = (scope) => scope.owners.length > 0;
const isUnassumed = (scope) => !scope.keepsAssumptions;
const mayTamper = (scope) => scope.tampers && canMake(scope);
const hasStatics = (scope) => scope.hasStatics && scope.isReady;
const hasHelper = (name) => (scope) => scope.helpers.includes(name);
const helper = (prefix) => (scope) =>
  pick(
    scope,
    scope.helpers.filter((name) => name.startsWith(prefix)),
  );
const inLoop = (scope) => ({ ...scope, inLoop: true, canBreak: true });

const small = nesting(
  'value',
  [
    [4, '$name'],
    [3, '$literal'],
    [2, 'next($id)'],
    [8, '$instanceName.$key', has('instances')],
    [6, '$carriedName.$field', has('records')],
    [1, '$carriedName?.p', has('records')],
    [6, '$plainRead', (scope) => scope.keepsAssumptions],
    [3, (scope) => pick(scope, scope.counters), has('counters')],
  ],
  [
    [8, '($small $operator $small)'],
    [2, '($small $logical $small)'],
    [1, '($small ? $small : $small)'],
    [2, '$instance.$key'],
    [3, '$instance.g', can('g')],
    [1, '($instance.g $assign $small)', can('g')],
    [1, '($instance.g++)', can('g')],
    [5, '$instance.m($small)', can('m')],
    [1, '$instance.m(...$list)', can('m')],
    [4, (scope) => optionalChain(scope), can('m')],
    [1, '$objectName.m($small)'],
    [2, '$owner.s($small)', hasStatics],
    [
      1,
      '$owner.prototype.m.call($instance, $small)',
      (scope) => can('m')(scope) && canMake(scope) && isUnassumed(scope),
    ],
    [2, '$instance.each($callbackArgument)', can('each')],
    [2, '($instanceName.$key $assign $small)', has('instances')],
    [1, '($carriedName.$field $assign $small)', has('records')],
    [2, '($carriedName && $carriedName.p)', has('records')],
    [1, '($carriedName $comparison $carried)', has('records')],
    [1, '($instance === $instance)'],
    [4, '$pipe($small, $steps)', (scope) => scope.helpers.some((name) => name.startsWith('pipe'))],
    [4, 'match($carried, { some: $callbackArgument, none$caseBody })', hasHelper('match')],
    [1, '$value'],
  ],
);

const optionalChain = oneOf([
  [3, '($maybeInstance?.m($small))'],
  [2, '($maybeInstance?.m($small) ?? $small)'],
  [2, '(($small ? null : { at: $maybeInstance })?.at.m($small))'],
  [2, '($maybeInstance?.m?.($small))'],
  [1, '($instance.m?.($small))'],
  [1, '($instance.m?.($small).p)'],
  [1, '(($maybeInstance?.m)($small))'],
  [1, '(delete $maybeInstance?.m($small).p)'],
  [3, '($maybeInstance?.plus($instance).m($small))', can('plus')],
  [2, '($maybeInstance?.plus($instance)?.p)', can('plus')],
  [1, '($maybeInstance?.plus?.($instance)?.m($small))', can('plus')],
  [1, '($maybeInstance?.bump($small)[$small])', can('bump')],
  [1, '(($maybeInstance?.bump($small)).p)', can('bump')],
  [1, '($maybeInstance?.g)', can('g')],
  [1, '($maybeInstance?.each($callbackArgument))', can('each')],
]);

const instance = nesting(
  'object',
  [
    [10, '$instanceName', has('instances')],
    [6, 'new $owner($name, $literal)', canMake],
    [1, 'stranger($id)'],
  ],
  [
    [8, 'new $owner($small, $small)', canMake],
    [1, 'new $owner()', canMake],
    [8, '$instance.plus($instance)', can('plus')],
    [4, '$instance.bump($small)', can('bump')],
    [2, '$owner.of($small)', hasStatics],
    [2, '($small ? $instance : $instance)'],
    [1, 'log($instance)'],
    [1, 'hide($instance)', isUnassumed],
  ],
);

const carried = nesting(
  'record',
  [
    [4, '$carriedName', has('records')],
    [3, '$result($name, $literal)'],
    [2, '({ p: $name, q: $literal })'],
  ],
  [
    [8, '$result($small, $small)'],
    [3, '({ p: $small, q: $small })'],
    [3, 'wrap($carried)', hasHelper('wrap')],
    [2, 'wrap($instance)', hasHelper('wrap')],
    [3, 'wrap($carried).inner', hasHelper('wrap')],
    [2, '($small ? $carried : $carried)'],
    [3, 'nofn.reduce($list, (so, each) => ({ p: so.q, q: so.p + each }), $carried)', (scope) => scope.loops],
    [1, '$record'],
    [1, '$instance'],
  ],
);

/** A block that declares variables for the statements in it. */
function declaring(scope) {
  const [v, s] = ['v', 's'].map((letter) => letter + scope.unique());
  const [first, second] = times(2, () => pick(scope, ['let', 'let', 'let', 'const', 'var']));
  const assignable = [
    [v, 'instance', first],
    [s, 'carried', second],
  ].filter(([, , keyword]) => keyword !== 'const');
  const inner = {
    ...scope,
    instances: [...scope.instances, v, v],
    records: [...scope.records, s, s],
    assignable: [...scope.assignable, ...assignable],
  };
  const body = times(between(scope, 1, 3), () => statement(inner));
  return join(
    [expand(scope, `{ ${first} ${v} = $instance; ${second} ${s} = $carried;`), ...body, expand(inner, '$lastUse }')],
    '\n',
  );
}

function assignment(scope) {
  const [name, rule] = pick(scope, scope.assignable);
  return expand(scope, `${name} = $${rule};`);
}

const loop = (template) => (scope) => {
  const i = `i${scope.unique()}`;
  return expand(inLoop({ ...scope, counters: [i] }), template, { i });
};

const simple = oneOf([
  [14, assignment, has('assignable')],
  [6, 'log($small, $small);'],
  [4, '$variable = $small;'],
  [3, '$instanceName.$key $assign $small;', has('instances')],
  [2, '$carriedName.$field++;', has('records')],
  [3, '$instance.bump($small);', can('bump')],
  [1, 'if ($small) log($carriedName);', has('records')],
  [1, 'if ($small) log($instance);'],
  [1, '{ const { p: one, q: other = $literal } = $carried; log(one, other); }'],
  [1, 'try { const [one, ...others] = $carried; log(one, others); } catch {}'],
  [3, 'if ($small) $jump'],
  [1, 'if (!$carriedName) $jump', has('records')],
  [
    1,
    'if ($small) return $carriedName;',
    (scope) => scope.returns === 'value' && scope.mayReturnAnything && has('records')(scope),
  ],
  [1, 'log(() => $instanceName.p);', (scope) => scope.instances.some((name) => name !== 'this') && scope.hasClosures],
  [
    2,
    oneOf([
      [2, '$owner.prototype.m = method($id);'],
      [1, 'Object.assign($owner.prototype, { m: method($id) });'],
      [1, 'Object.getPrototypeOf(new $owner(1, 2)).m = method($id);'],
      [1, "$owner[log('s')] = method($id);"],
      [1, '$instance.m = method($id);'],
      [1, "Object.defineProperty($instance, 'g', { value: 5, configurable: true });"],
      [1, "Object.defineProperty($owner.prototype, 'p', { set: method($id), configurable: true });"],
    ]),
    mayTamper,
  ],
  [1, '$statement'],
]);

const compound = oneOf([
  [4, loop('for (let $i = 0; $i < 2; $i++) { $objectStatement $objectStatement }')],
  [1, (scope) => expand(inLoop(scope), 'while ($small && more()) { $objectStatement $objectStatement }')],
  [1, (scope) => expand(inLoop(scope), 'do { $objectStatement } while (more() && $small);')],
  [1, loop('for (const $i of [0, 1]) { $objectStatement }')],
  [
    6,
    loop('for (let $i = 0; $i < $bound; $i++) { $quietStatement $quietStatement }'),
    (scope) => scope.keepsAssumptions,
  ],
  [3, 'if ($small) { $objectStatement } else { $objectStatement }'],
  [1, 'if ($carriedName $comparison null) { $objectStatement }', has('records')],
  [2, 'try { $objectStatement risk($id); $objectStatement } catch { $objectStatement }'],
  [1, 'try { $objectStatement } finally { $objectStatement }'],
  [
    1,
    (scope) =>
      expand(
        { ...scope, canBreak: true },
        'switch ($small) { case 1: $objectStatement case 2: $objectStatement break; default: $objectStatement }',
      ),
  ],
  [2, declaring],
]);

function statement(scope) {
  const nests = scope.nesting > 0 && chance(scope, 40);
  return node('statement', nests ? compound({ ...scope, nesting: scope.nesting - 1 }) : simple(scope));
}

module.exports = {
  declaring,
  rules: {
    small,
    instance,
    carried,
    objectStatement: statement,
    mark: (scope) => (chance(scope, 85) ? '/** @inline */' : ''),
    maybeInstance: oneOf([
      [4, '$instance'],
      [2, '($small ? $instance : null)'],
      [1, '($small ? undefined : $instance)'],
      [1, '({ p: 1 })', isUnassumed],
    ]),
    owner: (scope) => pick(scope, scope.owners),
    instanceName: (scope) => pick(scope, scope.instances),
    carriedName: (scope) => pick(scope, scope.records),
    field: (scope) => pick(scope, ['p', 'p', 'q', 'r', 'length']),
    result: helper('result'),
    pipe: helper('pipe'),
    steps: (scope) =>
      join(
        times(between(scope, 1, 3), () => expand(scope, '$callbackArgument')),
        ', ',
      ),
    caseBody: oneOf([
      [2, ': () => $name'],
      [1, '() { return $name; }'],
      [1, '() { return typeof this.some; }'],
    ]),
    lastUse: oneOf([
      [3, 'log($instanceName.p, $carriedName?.q);'],
      [1, 'log($instanceName);'],
      [1, 'log($carriedName);'],
      [1, 'log($instanceName.p, $instanceName, $carriedName);'],
    ]),
    // For `plainData`: loops in which nothing but reads and local writes happen, some of them of `null`.
    bound: (scope) => expand(scope, pick(scope, ['0', '2', '2', 'frozen.p', '$objectName.o.length', 'limits.length'])),
    plainRead: oneOf([
      [4, '$objectName.$key'],
      [2, '$objectName.o.$key'],
      [1, '$objectName.maybe?.p'],
      [1, '$name.length'],
      [2, '$recordName.$key'],
      [1, '$listName[$literal]'],
      [2, (scope) => `xs[${pick(scope, [0, ...scope.counters])}]`],
      [3, '$instanceName.$key', has('instances')],
    ]),
    quietStatement: (scope) =>
      node(
        'statement',
        oneOf([
          [6, 'total += $plainRead $operator $plainRead;'],
          [2, '{ const one = $plainRead; total += one + $plainRead; }'],
          [2, 'if ($plainRead) total += $plainRead;'],
          [2, 'if ($plainRead $comparison $plainRead) break;'],
          [1, 'total = $plainRead && $plainRead;'],
          [1, '$objectVariable = $objectName.o;'],
          [1, assignment, has('assignable')],
          [1, loop('for (let $i = 0; $i < $bound; $i++) { total += $plainRead; }')],
          [1, '$objectStatement'],
        ])({ ...scope, nesting: 0 }),
      ),
  },
};
