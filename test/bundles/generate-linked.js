// Projects for the link step: modules of every format that call each other, on cycles and through barrels.
// All have the same members, named after the module's number. A function calls only those of a lower level.
const { range, uniq } = require('lodash');
const { seeded } = require('../support/profiles');

/** The functions of each module, by their level. */
const FUNCTIONS = { leaf: 0, bump: 0, mid: 1, top: 2 };
const MEMBERS = [...Object.keys(FUNCTIONS), 'count', 'Box', 'table', 'seq', 'Vec'];
const FORMATS = ['esm', 'esm', 'esm', 'cjs', 'tsc', 'babel', 'umd'];

/** `$x` is a value, `$s` a statement, `$y` some yields and `$c` a call. `@name` is a member of any module in sight. */
const VALUES = ['a', 'b', 'a', 'b', '1', '2', '-0', 'limit', 'state', 'late', '@count', 'note($n)', '($x + $x)'];
const MORE_VALUES = [
  '($x ? $x : $x)',
  '($x && $x)',
  'Math.max($x, $x)',
  'Math.abs($x)',
  'Math.floor($x)',
  '(state += 1)',
  '[$x, $x][1]',
  'typeof this',
  '(a ?? $x)',
  'b?.length',
  'Boolean($x)',
  'Object.is($x, $x)',
  'Number.isNaN($x)',
  'Number.isInteger($x)',
  '(b == null)',
  '([$x] instanceof Array)',
  '/^1/.test($x)',
  'Object.prototype.hasOwnProperty.call({ 1: 0 }, $x)',
  "require('./data.json').k++",
  'helper($x)',
  '`${$x}`.length',
];
const CALLS = {
  1: [
    '@leaf($x, $x)',
    '@leaf($x)',
    '@bump($x)',
    'new @Box($x, @leaf).get($x)',
    'new @Box($x, @bump).use($x)',
    '@Box.of($x).get($x)',
    '@table.run($x, $x)',
    '@table.arrow($x)',
    'apply(@leaf, $x)',
    '@leaf.call($x, $x)',
    '@table.run.apply(@table, [$x, $x])',
    'apply(function (b) { return $x; }, $x)',
    'single($x, $x)',
    '[$x, $x].map(function (b) { return $x; })[1]',
    '[$x, $x].some((a) => $x > 2)',
    '[$x, $x].map(helper).filter(@leaf).length',
    '[...@seq($x, $x)].join()',
    'new @Box($x).secret($x)',
    'helper.call($x, $x)',
    '($x > 1 ? @table : null)?.run($x, $x)',
    '@table.arrow?.($x)',
    'total($x)',
    '@table.run.call($x, $x)',
  ],
  2: ['@mid($x, $x)', '@mid($c, $x)', 'apply(@mid, $x)', '$c'],
};
const STATEMENTS = [
  'log($x);',
  'a = $x;',
  'if ($x > 2) return $x;',
  'if ($x === 1) return;',
  'if ($x === 3) throw new RangeError();',
  'var kept; log(kept); kept = $x;',
  '{ let inner; if ($x > 1) inner = $x; log(inner); }',
  'for (var i = 0; i < 2; i++) { $s }',
  'for (const b of [1, $x]) { $s }',
  'for (let a = 0; a < 2; a++) later(() => a);',
  'try { $s } catch (b) { log(b); }',
  'try { $s } finally { log($n); }',
  'switch ($x) { case 1: $s case 2: break; default: $s }',
  'var [first = 5] = [$x]; log(first);',
];
/** For the functions that may call others. */
const LOOPS = [
  'for (const b of @seq($x, $x)) { $s }',
  'for (var got of new @Box($x).each($x)) { log(got); if ($x > 1) break; }',
  'for (const a of @table.walk(@seq($x))) { log(a); $s }',
  'for (let b of pass(@seq($x))) later(() => b);',
  'for (const [key, b] of Object.entries({ a, k: $x })) log(key, b);',
];
const YIELDS = [
  'yield $x;',
  'yield a; log($x); yield $x;',
  'for (var i = 0; i < 2; i++) yield i + $x;',
  'try { yield $x; } finally { log($n); }',
  'yield* pass([a, $x]);',
];
/** Each declares `state`, which the functions write, and `late`, which they only read. */
const STATES = [
  'var state = 0, late = note($n);',
  'let state = 1; const late = 2;',
  'for (var state = 0; state < 2; state++) var late = state;',
  'for (var state = 3, late = 4; false; );',
  'if (note($n)) var state = 5; if (note($n)) var late = 6;',
  'var { state, late } = { state: 1, late: note($n) };',
  'try { var state = note($n), late = 1; } finally { log($n); }',
  'for (var late in { 1: 0, 2: 0 }) var state = 0;',
];
const BUMPS = [
  '#count++;',
  '#count += a;',
  '[#count] = [a];',
  'Object.keys({ b }).forEach(function () { #count++; });',
  'for (#count of [a]);',
];

function moduleText(number, format, visible, random) {
  const { below, pick, chance } = random;
  const imports = [];
  const isEsm = format === 'esm';

  const use = (member) => {
    const other = pick([undefined, ...visible]);
    if (!other) return `${member}${number}`;
    const [name, from] = [`${member}${other.number}`, `'./${other.file}'`];
    const space = `${other.file}_`;
    if (!isEsm && chance(30)) return `require(${from}).${name}`;
    if (!isEsm || chance(25)) {
      imports.push(isEsm ? `import * as ${space} from ${from};` : `var ${space} = require(${from});`);
      return `${space}.${name}`;
    }
    const isDefault = member === 'leaf' && other.hasDefault && chance(40);
    imports.push(`import ${isDefault ? `${space}default` : `{ ${name} as ${space}${name} }`} from ${from};`);
    return `${space}${isDefault ? 'default' : name}`;
  };
  const expand = (template, level, depth = 2) =>
    template.replaceAll(/\$[xscny]|[@#]\w+|\bsingle\b/g, (hole) => {
      if (hole === 'single') return "require('./single')";
      if (hole === '$n') return below(1000);
      if (hole[0] === '@') return use(hole.slice(1));
      if (hole[0] === '#') return `${hole.slice(1)}${number}`;
      if (hole === '$y') return expand(pick(YIELDS), 0, 1);
      if (hole === '$s' && level > 0 && depth > 0 && chance(30)) return expand(pick(LOOPS), level, depth - 1);
      if (hole === '$s') return expand(pick(depth > 0 ? STATEMENTS : STATEMENTS.slice(0, 7)), level, depth - 1);
      if (hole === '$c') return expand(pick(CALLS[1]), 0, 1);
      if (depth <= 0) return expand(pick(VALUES.slice(0, -1)), 0, 0);
      return expand(pick(level > 0 && chance(60) ? CALLS[level] : chance(70) ? VALUES : MORE_VALUES), level, depth - 1);
    });
  const body = (level) => expand(`{\n  ${pick(['', '$s', '$s\n  $s'])}\n  return $x;\n}`, level, level > 0 ? 2 : 1);
  const fn = (name, text) =>
    pick([
      `function ${name}(a, b) ${text}`,
      `var ${name} = function (a, b) ${text};`,
      `const ${name} = (a, b) => ${text};`,
    ]);

  const Box = `Box${number}`;
  const [make, get, useIt] = [
    '(v, f) { this.v = v; this.f = f; }',
    expand('(a, b) { return this.v + $x; }', 0),
    '(a) { return this.f(a, 1); }',
  ];
  const [each, secret] = [expand('(a, b) { yield this.v; $y }', 0), '(a) { return a; }'];
  const box =
    isEsm || format === 'cjs'
      ? `class ${Box} {\n constructor${make}\n get${get}\n use${useIt}\n *each${each}\n #n = 1;\n secret(a) { return (this.#n += a); }\n static of(v) { return new ${Box}(v); }\n}`
      : `var ${Box} = (function (base) {\n var made = 0, step = note(${below(1000)});\n function ${Box}${make}
 ${
   format === 'babel'
     ? `[{ key: 'get', value: function get${get} }].forEach(function (each) { Object.defineProperty(${Box}.prototype, each.key, { value: each.value, writable: true }); });`
     : `${Box}.prototype.get = function ${get};`
 }
 ${Box}.prototype.use = function ${useIt};
 ${Box}.prototype.each = function* ${each};
 ${Box}.prototype.secret = function ${secret};
 ${Box}.of = function (v) { made += step; return new ${Box}(v + made + base); };
 return ${Box};\n})(${below(3)});`;
  const early = () => expand(`attempt(function (a, b) { return $x; });`, 2);
  const parts = [
    `log('load ${number}');`,
    `var limit = ${below(4)}, count${number} = 0;`,
    expand(pick(STATES), 0),
    'function helper(a) { return a + limit; }\nfunction apply(f, a) { return f(a, 2); }',
    fn(`leaf${number}`, body(0)),
    fn(
      `bump${number}`,
      expand(`{ ${pick(BUMPS)} ${format === 'tsc' ? 'exports.#count = #count;' : ''} return state++; }`, 0),
    ),
    expand('function* pass(all) { for (const one of all) yield one; }\nfunction* #seq(a, b) { $y }', 0),
    box,
    expand('class #Vec {\n constructor(x) { this.x = x; }\n add(o) { return new #Vec(this.x + o.x); }\n}', 0),
    expand(
      'function total(n) {\n let sum = new VEC(0);\n for (let i = 0; i < 5; i++) sum = sum.add(new VEC(i + n));\n return sum.x;\n}',
      0,
    ).replaceAll('VEC', use('Vec')),
    expand(
      `var #table = {\n k: 3,\n run(a, b) { return this.k + $x; },\n arrow: (a, b) => $x,\n *walk(all, a, b) { yield* all; $y },\n};`,
      0,
    ),
    fn(`mid${number}`, body(1)),
    fn(`top${number}`, body(2)),
  ];
  for (let times = below(3); times > 0; times--) parts.splice(below(parts.length + 1), 0, early());
  if (chance(6)) parts.splice(below(parts.length + 1), 0, 'throw new SyntaxError();');

  const names = MEMBERS.map((member) => `${member}${number}`);
  const assigned = (holder) => names.map((name) => `${holder}.${name} = ${name};`).join('\n');
  const text = [...uniq(imports), ...parts].join('\n');
  const flagged = `'use strict';\nObject.defineProperty(exports, '__esModule', { value: true });\n`;
  return {
    esm: `${text}\nexport { ${names.join(', ')} };\nexport default leaf${number};`,
    cjs: `${text}\n${chance(50) ? assigned('exports') : `module.exports = { ${names.join(', ')} };`}`,
    tsc: `${flagged}${names.map((name) => `exports.${name} = `).join('')}void 0;\n${text}\n${assigned('exports')}`,
    babel: `${flagged}${text}\n${assigned('exports')}`,
    umd: chance(50)
      ? `(function (root, factory) { typeof exports === 'object' ? factory(exports) : factory(root.kit = {}); })(this, function (out) {\n${text}\n${assigned('out')}\n});`
      : `(function () {\n${text}\nvar out = {};\n${assigned('out')}\nmodule.exports = out;\n}).call(this);`,
  }[format];
}

const SINGLES = [
  'module.exports = function (a, b) { return a - b; };',
  'var calls = 0;\nfunction single(a) { return a + calls++; }\nmodule.exports = single;',
  'module.exports = function (a) { module.exports = function () { return 9; }; return a; };',
  'if (note(1)) module.exports = (a) => a;\nelse module.exports = (a, b) => b;',
  'exports = module.exports = function (a) { return a + exports.k; };\nexports.k = 4;',
];

/** Gives the files by name. A `version` above 0 is the same project with one module written anew. */
function generateProject(seed, version = 0) {
  const { below, pick, chance } = seeded(seed);
  const modules = range(2 + below(3)).map((number) => {
    const format = pick(FORMATS);
    return { number, format, file: `m${number}`, hasDefault: format === 'esm' };
  });
  const files = { 'single.js': pick(SINGLES), 'data.json': '{ "k": 0 }' };
  const routes = [...modules];
  for (const file of ['inner', 'outer']) {
    const own = modules
      .filter(() => chance(60))
      .map(({ number }) => pick(routes.filter((each) => each.number === number)));
    const named = (number) => `{ ${MEMBERS.map((member) => member + number).join(', ')} }`;
    const stars = new Set();
    const lines = own.map(({ number, file: from }) => {
      if (stars.has(from) || chance(60)) return (stars.add(from), `export * from './${from}';`);
      return chance(50)
        ? `export ${named(number)} from './${from}';`
        : `import ${named(number)} from './${from}';\nexport ${named(number)};`;
    });
    files[`${file}.js`] = [...uniq(lines), `log('load ${file}');`].join('\n');
    routes.push(...own.map(({ number }) => ({ number, file })));
  }
  const hasCycles = chance(50);
  const rewritten = below(modules.length);
  for (const { number, format, file } of modules) {
    const inSight = (each) => each.number < number || (hasCycles && each.number !== number && chance(40));
    const random = seeded(seed * 100 + number + (number === rewritten ? version * 10 : 0));
    files[`${file}.js`] = moduleText(number, format, routes.filter(inSight), random);
  }

  const patchOf = ({ number, file }) =>
    pick([
      `require('./${file}').Box${number}.prototype.get = function () { return 7; };`,
      `require('./${file}').table${number}.run = function () { return this.k; };`,
      `require('./${file}').Box${number}.prototype.each = function () { return [5, 6]; };`,
      `require('./${file}').Vec${number}.prototype.add = function (o) { return o; };`,
      `delete require('./${file}').table${number}.arrow;`,
      `require('./${file}').leaf${number} = function () { return 8; };`,
    ]);
  const callOf = ({ number, file }, name) => `  attempt(() => require('./${file}').${name}${number}(round, 2));`;
  files['main.js'] = [
    'for (var round = 0; round < 4; round++) {',
    ...range(6).map(() => callOf(pick(routes), pick(['top', 'top', 'mid']))),
    ...routes.map(({ number, file }) => `  attempt(() => require('./${file}').count${number});`),
    `  if (round === 2) attempt(() => { ${patchOf(pick(modules))} });`,
    '}',
    ...modules.map(
      ({ number, file }) =>
        `attempt(() => log(require('./${file}').leaf${number}, require('./${file}').Box${number}.of));`,
    ),
    "attempt(() => require('./single'));",
  ].join('\n');
  return files;
}

/** The globals that a project runs among. It is ES5, for Hermes 0.12. */
const WORLD = `var trace = [], closures = [], clock = 0;
function log() {
  trace.push([].map.call(arguments, function (value) {
    if (typeof value === 'function' || value instanceof Error) return typeof value + ' ' + value.name;
    return Object.is(value, -0) ? '-0' : typeof value === 'object' ? 'object' : String(value);
  }).join(' '));
}
function note(id) { log('note', id); return ++clock % 4; }
function later(closure) { closures.push(closure); }
function attempt(action) { try { log(action(1, 2)); } catch (error) { log(error); } }`;

/** A script that runs a bundle, and whose value is its trace as JSON. The bundle keeps its lines. */
const traced = (
  bundle,
) => `${WORLD.replaceAll('\n', ' ')} ${bundle}\n;closures.forEach(attempt); var result = JSON.stringify(trace);
if (typeof print === 'function') print(result);\nresult;`;

module.exports = { generateProject, traced };
