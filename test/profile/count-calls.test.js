// The counts of a recording build, read back as the engine reads them.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const babel = require('@babel/core');
const { countCalls, positionOf, readProfile } = require('../../packages/core/src/entries/profile.ts');
const { temporaryFolders } = require('../support/folders');

const makeFolder = temporaryFolders();
const parse = (code) => babel.parseSync(code, { configFile: false, sourceType: 'script' });

function instrument(code) {
  const ast = parse(code);
  const options = { fileOf: () => 'a.js', textOf: () => code };
  countCalls(ast.program, { ...options, parse: (source) => parse(`(${source})`).program.body[0].expression });
  return babel.transformFromAstSync(ast, code, { configFile: false, cloneInputAst: false }).code;
}

/** Runs `code` with and without counting, and describes each call of `today` as `text ×count → target ×count`. */
function record(code, today = code) {
  const context = vm.createContext();
  const result = JSON.stringify(vm.runInContext(`${instrument(code)}\nmain()`, context));
  expect(result).toBe(JSON.stringify(vm.runInNewContext(`${code}\nmain()`)));
  const folder = makeFolder({ 'p.json': context.inlineProfile() });
  const file = path.join(folder, 'a.js');
  const profile = readProfile(path.join(folder, 'p.json')).match(() => today);
  const [calls, functions] = [[], new Map()];
  babel.types.traverseFast(parse(today), (node) => {
    if (babel.types.isFunction(node)) functions.set(positionOf(node), node);
    if (/^(Optional)?Call|^New/.test(node.type)) calls.push(node);
  });
  const nameOf = (fn) => fn.id?.name ?? fn.key?.name ?? today.slice(fn.start, fn.end);
  const sites = calls.flatMap((node) => {
    const { count, targets = [] } = profile.callAt(file, node) ?? {};
    const reached = targets.map((target) => ` → ${nameOf(functions.get(target.position))} ×${target.count}`);
    return count ? `${today.slice(node.start, node.end)} ×${count}${reached.join('')}` : [];
  });
  const weights = Object.fromEntries([...functions.values()].map((fn) => [nameOf(fn), profile.weightOf(file, fn)]));
  return { sites, weights, profile };
}

test('a weight is entries plus iterations', () => {
  const { weights, sites, profile } = record(`
    function add(a, b) { return a + b; }
    function main() { let sum = 0; for (let i = 0; i < 10; i++) sum = add(sum, i); return sum; }`);
  expect(weights).toEqual({ add: 10, main: 11 });
  expect(sites).toEqual(['add(sum, i) ×10 → add ×10']);
  expect(profile).toMatchObject({ totalCalls: 10, totalWeight: 21, matchedShare: 1 });
});

test('a site is credited with the function that it reached, of any kind', () => {
  const { sites } = record(`
    class A { constructor() { this.n = 1; } get() { return this.n; } static make() { return new A(); } }
    const B = class extends A { other() { return super.get(); } };
    const literal = { short() { return 2; }, arrow: () => 3 };
    function* values() { yield 1; }
    async function later() {}
    function one(a = literal.short()) { return a; }
    function main() {
      function inner() { return this; }
      later();
      return [A.make().get(), new B().other(), [...values()], one(), inner.call(7), [literal.arrow, one, one].map((f) => f())];
    }`);
  expect(sites).toEqual([
    'new A() ×1 → constructor ×1',
    'super.get() ×1',
    'literal.short() ×3 → short ×3',
    'later() ×1 → later ×1',
    'A.make().get() ×1 → get ×1',
    'A.make() ×1 → make ×1',
    'new B().other() ×1 → other ×1',
    'new B() ×1',
    'values() ×1 → values ×1',
    'one() ×1 → one ×1',
    'inner.call(7) ×1 → inner ×1',
    '[literal.arrow, one, one].map((f) => f()) ×1',
    'f() ×3 → one ×2 → () => 3 ×1',
  ]);
});

test('a busy site is counted exactly, and its targets by sampling', () => {
  const { sites } = record(`
    const all = [{ m: function a() {} }, { m: function a2() {} }];
    function main() { for (let i = 0; i < 100000; i++) all[i % 4 ? 0 : 1]?.m(); }`);
  const [, count, first] = /×(\d+) → a ×(\d+) → a2/.exec(sites[0]).map(Number);
  expect(count).toBe(100000);
  expect(first / count).toBeCloseTo(0.75, 1);
});

test('what a native or a bound function calls is not credited to its site', () => {
  const { sites, weights } = record(`
    function f() {}
    function main() { const bound = f.bind(null); [1].forEach(f); bound(); f.apply(null, []); }`);
  expect(sites).toEqual(['f.bind(null) ×1', '[1].forEach(f) ×1', 'bound() ×1', 'f.apply(null, []) ×1']);
  expect(weights.f).toBe(3);
});

test.each([
  `const log = []; const o = { get m() { log.push('get'); return function () { log.push(this === o); }; } };
   o[(log.push('key'), 'm')](log.push('argument')); return log;`,
  `const log = []; try { ({}).missing(log.push(1)); } catch (error) { log.push(error.name); } return log;`,
  `const o = { m: { call: () => 1 } }; try { return o.m(); } catch (error) { return error.name; }`,
  `function m() { return 1; } m.call = () => 2; return [{ m }.m(), m.call()];`,
  `const log = []; const m = new Proxy(() => 1, { get: (_, key) => log.push(key) }); return [{ m }.m(), log];`,
  `const x = 1; return [eval('x'), (0, eval)('typeof x')];`,
  `const o = { m() { return this === o; } }; with (o) return m();`,
  `const o = { m() { return this === o; } }; return [o?.m(), o.m?.(), (o?.m)(), o.n?.(), null?.m().n()];`,
  `var a = () => {}, b; b ??= function () {}; const { c = class { m() {} } } = {};
   return [a.name, b.name, c.name, { 'd e': () => {} }['d e'].name, { ['f']: () => {} }.f.name, (function () {}).bind().name];`,
  `const a = { k() { return 'm'; } }, b = { m() { return this === b; } }; return b[a.k()]();`,
  `var WeakMap, Object, Function; class A { #m() { return 1; } x = this.#m(); static y = new A().x; } return A.y;`,
])('the program does the same: %s', (body) => {
  expect(record(`function main() { ${body} }`).weights.main).toBe(1);
});

describe('after an edit', () => {
  const code = ['function f() {}', 'function main() {', 'f();', 'for (const i of [1, 2])', 'f();', '}'];

  test('sites are found on moved, indented and repeated lines', () => {
    const edited = ['// new', 'function g() {', 'f();', '}', ...code.map((line) => `    ${line}`)];
    const { sites, profile } = record(code.join('\n'), edited.join('\r\n'));
    expect(sites).toEqual(['f() ×1 → f ×1', 'f() ×2 → f ×2']);
    expect(profile.matchedShare).toBe(1);
  });

  test('a changed line is lost, and the share says so', () => {
    const { sites, profile } = record(code.join('\n'), code.join('\n').replace('f() {}', 'f(a) {}'));
    expect(sites).toEqual(['f() ×1', 'f() ×2']);
    expect(profile.matchedShare).toBe(6 / 9);
  });
});

test.each([
  ['{', 'is damaged: it is not JSON'],
  ['[]', 'is damaged: its content is not an object'],
  ['{"version":2}', 'has version 2'],
  ['{"version":1,"calls":-1}', '"calls" is not a count'],
  [
    '{"version":1,"calls":1,"weight":1,"files":{"a":{"lines":{},"calls":{},"functions":{"1:0":1}}}}',
    'a:1:0 is on none',
  ],
])('the profile %s is refused by name', (text, message) => {
  const file = path.join(makeFolder(), 'p.json');
  fs.writeFileSync(file, text);
  expect(() => readProfile(file)).toThrow(`The profile ${file} `);
  expect(() => readProfile(file)).toThrow(message);
});
