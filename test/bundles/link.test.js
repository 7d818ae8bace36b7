// The link step under real Metro: projects that it could get wrong, and what it must leave alone.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { mapKeys } = require('lodash');
const { writeFiles } = require('../support/folders');
const { randomProfile, seeded } = require('../support/profiles');
const { MODERN, openLinker, traceOnHermes, traceOnNode } = require('./linker');

const LOOP = (call) => `function run(i) { try { return ${call}; } catch (error) { return error; } }
for (var i = 0; i < 4; i++) log(run(i));`;

const STATE = (start) => `var x = ${start}, y = ${start + 1}, z = ${start + 2};
  exports.hot = function () { return x++ + y++ + z++; };
  exports.cold = function () {
    log('cold');
    return [x, y, z, [1].map(function (p, q, r) { return p + q + x; }), [2].map(function (p, q) { return p + q + y; }),
      [2].map(function (p) { return p + z; })].join();
  };`;

const FAIL = 'if (!globalThis.inlineProfile) throw new RangeError();';

const PROJECTS = {
  'an export that is written in a loop over keys': {
    'lib.js': `export let count = 0;
      export function add(o) { Object.keys(o).forEach(() => { count++; }); }`,
    'main.js': `import { add, count } from './lib';\n${LOOP('(add({ i }), count)')}`,
  },
  'a name that a barrel on a cycle never gets': {
    'leaf.js': 'export const value = 1;',
    'inner.js': `import './outer';\nexport * from './leaf';\nexport const own = 2;`,
    'outer.js': `export * from './inner';`,
    'main.js': `import './inner';\nimport { value, own } from './outer';\n${LOOP('value + " " + own')}`,
  },
  'an export that is read before it is assigned': {
    'lib.js': `log(require('./reader').run());\nexport const toString = 1, value = 2;`,
    'reader.js': `import { toString, value } from './lib';\nexport function run() { return typeof toString + value; }`,
    'main.js': `import './lib';\nimport { run } from './reader';\nlog(run());`,
  },
  'an export named `__proto__`': {
    'lib.js': 'export var __proto__ = 5;',
    'main.js': `import { __proto__ as value } from './lib';\n${LOOP('typeof value')}`,
  },
  'an export that is written by a computed key': {
    'lib.js': `export let n = 1;\nexport function set() { Object.keys({ n }).forEach((key) => { exports[key] = 7; }); }`,
    'main.js': `import { set, n } from './lib';\n${LOOP('(set(), n)')}`,
  },
  'exports that an importer replaces': {
    'lib.js': 'export const assigned = () => 1, defined = () => 2, kept = () => 3;',
    'patch.js': `var lib = require('./lib');
      lib.assigned = () => 4;
      Object.defineProperty(lib, 'defined', { value: () => 5 });`,
    'main.js': `import { assigned, defined, kept } from './lib';
      ${LOOP("(i === 2 && require('./patch'), [assigned(), defined(), kept()].join())")}`,
  },
  'a field that reads from a module that has failed since': {
    'lib.js': `export const k = 1;\nglobalThis.Made = require('./user').make();\nthrow new RangeError();`,
    'user.js': `import { k } from './lib';\nexport function make() { log(k); return class { p = k; }; }`,
    'main.js': `attempt(() => require('./lib'));\nattempt(() => new Made().p);`,
  },
  'a constant that is read too early': {
    'main.js': `var o = { m(n) { if (n > 1) log(late); const late = n; for (const k of [n && k]) log(k); } };\n${LOOP('o.m(i)')}`,
  },
  'an optional chain as a tag': {
    'main.js': `var o = { tag() { return typeof this.tag; } }, none;\n${LOOP('none ?? (o?.tag)`a`')}`,
  },
  'state that is declared outside a list of statements': {
    'lib.js': `for (var a = 1, other = 2; a < 3; ) a++;
      if (log) var b = 5;
      for (var c in { 7: 0 });
      label: var d = 9;
      for (var e = 4; false; );
      exports.next = function () { return [a++, b++, c++, d, e, other].join(); };`,
    'main.js': `var lib = require('./lib');\n${LOOP('lib.next()')}\nlog(lib.next());`,
  },
  'a loop variable whose declaration is split, and that hides another': {
    'main.js': `function outer(n) { return n; }
      function step(n) { if (n > 1) log(n); for (var k = 0; k < 2; k++) log(k); }
      function each(n) {
        log(typeof outer);
        for (let outer = (step(n), 0); outer < 2; outer++) later(() => outer);
        for (const outer of (step(n), [n])) log(outer);
      }
      ${LOOP('each(i)')}`,
  },
  'a `var` in a block that has the name of what a copy reads': {
    'main.js': `var ref = 'outer';
      function read(n) { return ref + n; }
      function make() { return { value: 0 }; }
      function each(n) {
        log(read(n));
        if (n > 0) { var ref = make(); if (n > 1) log(ref); else note(ref); }
        return read(n);
      }
      later(each);
      ${LOOP('each(i)')}`,
  },
  'variables of a loop that closures capture': {
    'main.js': `function* upTo(end) { for (let k = 0; k < end; k++) yield [k, 2 * k]; }
      function make(a) { return { a }; }
      function each(n) {
        for (const pair of upTo(n)) later(() => pair[0]);
        for (const [k, twice] of upTo(n)) later(() => k + twice);
        for (let k = 0; k < n; k++) { const made = make(k); later(() => made.a); }
      }
      ${LOOP('each(i)')}`,
  },
  "exports that a loop copies, as Babel's loose mode does for `export *`": {
    'leaf.js': 'export let n = 0;\nexport function bump() { n++; }',
    'barrel.js': `var leaf = require('./leaf');\nexport const own = 1;
      Object.keys(leaf).forEach(function (key) { exports[key] = leaf[key]; });`,
    'main.js': `import { bump, n } from './barrel';\n${LOOP('(bump(), n)')}`,
  },
  'a `module.exports` that is assigned again after loading': {
    'field.js': 'exports.swap = function () { ({ next: module.exports } = { next: { swap: () => 2 } }); return 1; };',
    'item.js': 'exports.swap = function () { [module.exports = { swap: () => 4 }] = []; return 3; };',
    'wrapper.js': `var n = 5;
      (function () { module.exports = { swap: arguments.callee, n: n++ }; })();`,
    'main.js': LOOP(
      "[require('./field').swap(), require('./item').swap(), require('./wrapper').swap(), require('./wrapper').n].join()",
    ),
  },
  'a cold function that declares the name of a variable that it also reads': {
    'a.js': STATE(0),
    'b.js': STATE(5),
    'main.js': `var a = require('./a'), b = require('./b');\n${LOOP('a.hot() + b.hot()')}
      if (!globalThis.inlineProfile) log(a.cold(), b.cold());`,
  },
  'a cold function that reads what a generator yields': {
    'main.js': `function* one() { yield 1; }
      function each() {
        for (const x of one()) {
          const cold = function () { return 'a text that makes this function long enough' + x; };
          if (!globalThis.inlineProfile) log(cold());
        }
      }
      ${LOOP('each()')}`,
  },
  'a guard that is pasted into another module': {
    'lib.js': `var k = 'local';
      exports.table = { get: function () { return k; } };
      exports.ask = function (o) { return o.get(); };`,
    'main.js': `var lib = require('./lib');\n${LOOP('lib.ask(lib.table)')}\nlog(lib.table.get.call());`,
  },
  'modules whose failure React Native reports as fatal': {
    'callee.js': `module.exports = function () { return 1; };\n${FAIL}`,
    'held.js': `export function f() { return 2; }\n${FAIL}`,
    'wrapped.js': `export default function f() { return 3; }\n${FAIL}`,
    'main.js': `globalThis.ErrorUtils = { reportFatalError: log };
      function interop(e) { return e && e.__esModule ? e : { default: e }; }
      later(function () { return require('./callee')(note(1)); });
      later(function () { var held = require('./held'); return held.f(); });
      later(function () { return typeof interop(require('./wrapped')).default; });`,
  },
  'a default import that is first read while its module loads': {
    'lib.js': `module.exports = { n: 1 };\nlog(globalThis.read());\nmodule.exports = { n: 2 };`,
    'reader.js': `import lib from './lib';\nimport * as all from './lib';\nglobalThis.read = () => lib.n + ' ' + all.n;`,
    'cold.js': `import lib from './lib';\nlog(lib.n);`,
    'main.js': `globalThis.read = () => 0;\nrequire('./reader');\nrequire('./cold');\n${LOOP('read()')}`,
  },
  'constants that are written': {
    'main.js': `function* one() { yield 1; }
      function write(n) { const k = n; if (n > 2) k = 0; return k; }
      function each(n) { for (const a of one()) { log(a); if (n === 1) a = n; } return write(n); }
      ${LOOP('each(i)')}`,
  },
  'functions that get no name from their export': {
    'lib.js': 'module.exports = function (a) { return a; };',
    'main.js': `${LOOP("require('./lib')(i)")}\nlog(require('./lib'));`,
  },
};

const VALUES = `[0, -0, 1, -1, 1.5, 2 ** 31, 2 ** 53, NaN, Infinity, '', '1', 'abc', null, undefined, true, [2], Symbol(), Object('ab'),
  { valueOf() { log('valueOf'); return 1; } }]`;

/** Hot calls and operators that get a cheaper form, each with text that only that form has. */
const FORMS = {
  'Number.isNaN(a)': 'a !== a',
  'Number.isFinite(a)': 'a - a',
  'Number.isInteger(a)': 'a | 0',
  'Number.isSafeInteger(a)': 'a | 0',
  'Math.floor(a)': 'floor$',
  '{}.hasOwnProperty.call(a, b)': 'hasOwnProperty$',
  'a instanceof Object': 'isPrototypeOf',
  '/^1/.test(a)': 'regExp$',
  '[a == null, null != b].join()': 'typeof a ===',
  'arguments.length && log.apply(this, arguments)': 'apply$',
};
const formProject = (form) => ({
  'main.js': `function run(a, b) { return ${form}; }
    var values = ${VALUES};
    for (var i = 0; i < values.length; i++)
      for (var k = 0; k < values.length; k++) try { log(run(values[i], values[k])); } catch (error) { log(error); }`,
});

const SETTINGS = [
  {},
  { inlineRequires: true, unstable_transformProfile: 'hermes-stable' },
  { inlineRequires: true, experimentalImportSupport: true },
  { inlineRequires: true, experimentalImportSupport: true, minify: true },
  MODERN,
];

const MARKED = {
  'lib.js': `/** @noinline */
export function declared(a) { return a + 'declared'; }
/** @noinline */
export const arrow = (a) => a + 'arrow';
export class Box {
  /** @noinline */
  method(a) { return a + 'method'; }
  /** @noinline */
  static made(a) { return a + 'made'; }
  atCall(a) { return a + 'atCall'; }
  free(a) { return a + 'free'; }
}
export const table = {
  /** @noinline */
  entry: function (a) { return a + 'entry'; },
};`,
  'main.js': `import { declared, arrow, Box, table } from './lib';\nconst box = new Box();
${LOOP('[declared(i), arrow(i), box.method(i), Box.made(i), table.entry(i), /* @noinline */ box.atCall(i), box.free(i)].join()')}`,
};

const THROWING = {
  'lib.js': `export class Checker {
  pasted(n) {
    if (n > 3) throw new Error('pasted');
  }
  moved(n) {
    const fail = () => {
      throw new Error('moved');
    };
    if (n > 3) fail();
  }
}`,
  'main.js': `import { Checker } from './lib';
const checker = new Checker();
function run(n) {
  try { checker.pasted(n); } catch (error) { log(error.stack); }
  try { checker.moved(n); } catch (error) { log(error.stack); }
  try { n > 3 && n.a.b; } catch (error) { log(error.stack); }
}
for (var i = 0; i < 5; i++) run(i);`,
};

/** `late` runs only after the recording is taken, so the link step sees none of these functions as hot. */
const COLD = {
  'lib.js': `var count = 0;
exports.next = function () { return ++count; };
exports.renamed = function () {
  var count2 = 'its own name';
  count += 10;
  return [{ count }.count, count2].join();
};
exports.spliced = function () {
  /* left as it was */
  throw new Error('from a function that never ran in the recording');
};`,
  'main.js': `var lib = require('./lib');\n${LOOP('lib.next()')}
if (!globalThis.inlineProfile) {
  log(lib.renamed(), run());
  try { lib.spliced(); } catch (error) { log(error.stack); }
}`,
};

const libraryAnd = (main) => ({
  'lib.js': `exports.get = function (a) { return a + 'body'; };`,
  'main.js': `var lib = require('./lib');\n${LOOP('lib.get(i)')}\n${main}`,
});

/** Babel makes a closure of the loop's body, since `later` captures `k`. */
const LOOP_CLOSURE = libraryAnd(`function each() { for (let k = 0; k < 4; k++) later(() => k, lib.get(k)); }
each();`);

const TERMS = 'a * a + a * 2 + a * 3 + a * 4 + a * 5 + a * 6 + a * 7 + a * 8';
/** Each function is small enough for Hermes, but `outer` is not once `inner` is in it. */
const NESTED = {
  'lib.js': `export function inner(a) { return ${TERMS} + 'inner'; }
    export function outer(a) { return inner(a) + inner(${TERMS}) + 'outer'; }
    export function lone(a) { return ${TERMS} + 'lone'; }`,
  'main.js': `import { outer, lone } from './lib';
    function run(i) { return outer(i) + lone(i); }
    for (var i = 0; i < 4; i++) log(run(i), [run]);`,
};

const LAZY = {
  ...libraryAnd(''),
  'main.js': `var lib = globalThis.lib || { get: (a) => a };\n${LOOP('lib.get(i)')}\nglobalThis.load = () => import('./lib');`,
};

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-link-')));
const ALL = {
  ...PROJECTS,
  ...Object.fromEntries(Object.keys(FORMS).map((form, at) => [`form${at}`, formProject(form)])),
  cold: COLD,
  marked: MARKED,
  throwing: THROWING,
  whole: libraryAnd(''),
  filtered: libraryAnd(''),
  lazy: LAZY,
  closure: LOOP_CLOSURE,
  nested: NESTED,
  private: {
    'main.js': `export class Counter { #n = 0; #step(a) { return a + 'body'; } next(a) { return this.#step(a) + this.#n++; } }
      var counter = new Counter();\n${LOOP('counter.next.call(i < 3 ? counter : {}, i)')}`,
  },
  generator: {
    'lib.js': `export class List { *each(n) { for (let k = 0; k < n; k++) yield k + 'body'; } }`,
    'main.js': `import { List } from './lib';
      function each(list, n) { for (const item of list.each(n)) log(item); }
      ${LOOP('each(new List(), i)')}`,
  },
  objects: {
    'vec.js': `export class Vec {
        constructor(x) { this.x = x; }
        add(other) { return new Vec(this.x + other.x); }
      }`,
    'sum.js': `import { Vec } from './vec';
      export function sum(n) {
        let total = new Vec(0);
        for (let k = 0; k < n; k++) total = total.add(new Vec(k));
        return total.x;
      }`,
    'kept.js': `import { Vec } from './vec';\nexport function kept(v) { log(v.add(v)); }`,
    'main.js': `import { sum } from './sum';\nimport { kept } from './kept';\nimport { Vec } from './vec';
      ${LOOP('(kept(new Vec(i)), sum(9 * i))')}
      Vec.prototype.add = (other) => other;
      log(sum(3));`,
  },
  unset: {
    'lib.js': `export let handler;
      export function start(n) { handler = function () { return n++; }; }`,
    'main.js': `import { handler, start } from './lib';
      function each(at) { const own = handler; for (let k = 0; k < 5; k++) if (k === at) log(own()); }
      globalThis.each = each;
      globalThis.each(9);
      start(1);
      globalThis.each(2);`,
  },
  barrel: {
    'leaf.js': 'export const value = 1;',
    'barrel.js': `export * from './leaf';\nexport const own = 2;`,
    'main.js': `import { value } from './barrel';\n${LOOP('value')}`,
  },
};
const copiesOf = (text, { code }) => code.split(new RegExp(`['"]${text}['"]`)).length - 1;

let linker;
before(async () => {
  for (const [project, files] of Object.entries(ALL))
    writeFiles(
      root,
      mapKeys(files, (_, name) => `${project}/${name}`),
    );
  let isFiltering = false;
  linker = await openLinker(root, {
    processModuleFilter: (module) => !(isFiltering && module.path.endsWith('lib.js')),
  });
  linker.filter = (value) => (isFiltering = value);
});
after(async () => {
  await linker.close();
  if (!process.env.KEEP) fs.rmSync(root, { recursive: true });
});

async function buildBoth(project, settings = {}) {
  const profile = await linker.record(project, settings);
  return [await linker.build(project, settings), await linker.build(project, settings, profile), profile];
}

/** The top frame of each stack that a bundle logs, through its map. */
function framesOf({ code, map }) {
  writeFiles(root, { 'bundle.map': map });
  const frames = traceOnNode(code).flatMap((stack) => [/:(\d+):(\d+)\)?$/m.exec(stack)].filter(Boolean));
  const input = frames.map(([, line, column]) => `frame@main.js:${line}:${column - 1}\n`).join('');
  const command = [require.resolve('metro-symbolicate'), path.join(root, 'bundle.map')];
  return execFileSync(process.execPath, command, { input, encoding: 'utf8' }).replaceAll(/^.*[\\/]/gm, '');
}

for (const project of Object.keys(PROJECTS)) {
  void test(project, async () => {
    // Terser drops the parentheses around such a tag.
    for (const settings of SETTINGS.filter(({ minify }) => !minify || !project.endsWith('as a tag'))) {
      const [plain, linked] = await buildBoth(project, settings);
      assert.notEqual(linked.code, plain.code);
      assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
    }
  });
}

Object.entries(FORMS).forEach(([form, text], at) => {
  void test(`the cheaper form of ${form} gives the same for every kind of value`, async () => {
    const [plain, linked] = await buildBoth(`form${at}`);
    assert.ok(linked.code.includes(text) && !plain.code.includes(text), `expected ${text}`);
    assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
    assert.deepEqual(traceOnHermes(linked.code, root), traceOnHermes(plain.code, root));
  });
});

for (const settings of [{}, { unstable_transformProfile: 'hermes-stable' }, { minify: true }]) {
  void test(`@noinline keeps a call, with ${JSON.stringify(settings)}`, async () => {
    const [, linked] = await buildBoth('marked', settings);
    const names = ['declared', 'arrow', 'method', 'made', 'entry', 'atCall', 'free'];
    const pasted = names.filter((name) => linked.code.split(new RegExp(`\\+ ?['"]${name}['"]`)).length > 2);
    assert.deepEqual(pasted, ['free']);
  });

  void test(`a throw is reported where it is written, with ${JSON.stringify(settings)}`, async () => {
    const [plain, linked] = await buildBoth('throwing', settings);
    assert.equal(linked.code.match(/Error\(['"]pasted/g).length, 2);
    assert.equal(framesOf(plain), 'lib.js:3:Checker#pasted\nlib.js:7:fail\nmain.js:6:run\n');
    assert.equal(framesOf(linked), framesOf(plain));
  });

  void test(`a cold function keeps its state and its lines, with ${JSON.stringify(settings)}`, async () => {
    const [plain, linked] = await buildBoth('cold', settings);
    assert.ok(linked.code.match(/\+\+[\w$]+/g).length > plain.code.match(/\+\+[\w$]+/g).length, 'next is pasted');
    assert.deepEqual(traceOnNode(linked.code).slice(0, -1), traceOnNode(plain.code).slice(0, -1));
    assert.match(framesOf(linked), /^lib\.js:10:/);
    assert.equal(framesOf(linked), framesOf(plain));
  });
}

void test('nothing is pasted into a small closure that V8 would inline', async () => {
  const [, linked] = await buildBoth('closure');
  // The other copy is in `run`.
  assert.equal(copiesOf('body', linked), 2);
});

void test('an import is left to Hermes only if it stays small with its own calls inlined', async () => {
  const [plain, linked] = await buildBoth('nested', { inlineRequires: true });
  assert.equal(copiesOf('lone', linked), 1);
  assert.ok(copiesOf('outer', linked) > 1);
  assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
});

void test('a read through `export *` becomes that of a variable', async () => {
  for (const settings of [{}, { inlineRequires: true }])
    assert.match((await buildBoth('barrel', settings))[1].code, /\bvalue\$/);
});

void test("Babel's helper for private names is called through a variable, and a private method is pasted", async () => {
  for (const settings of SETTINGS.slice(0, 2)) {
    const [plain, linked] = await buildBoth('private', settings);
    assert.match(linked.code, /module\.exports = _classPrivateFieldBase\$\d* = /);
    assert.ok(copiesOf('body', linked) > 1);
    assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
  }
});

void test('a generator method of another module becomes a loop', async () => {
  const [plain, linked] = await buildBoth('generator', SETTINGS[1]);
  assert.ok(copiesOf('body', linked) > 1);
  assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
});

void test("what Metro's `importDefault` gives is kept in a variable", async () => {
  const [, linked] = await buildBoth('a default import that is first read while its module loads', SETTINGS[2]);
  assert.match(linked.code, /imported\$ \|\|/);
});

void test("the instances of another file's class go, and come back without the profile", async () => {
  for (const settings of SETTINGS.slice(0, 3)) {
    const [plain, linked] = await buildBoth('objects', settings);
    assert.match(linked.code, /hasMissed/);
    // `kept.js` loses no object, so the link step has its call.
    assert.equal(linked.code.match(/ = takeOver\([^\n]*Vec#add/g).length, 1);
    assert.deepEqual(traceOnNode(linked.code), traceOnNode(plain.code));
    assert.equal((await linker.build('objects', settings)).code, plain.code);
  }
});

// Only Hermes V1 crashes, so the text is checked too.
void test('Hermes is kept from following an export that may be unset', async () => {
  const [plain, linked] = await buildBoth('unset');
  assert.deepEqual(traceOnHermes(linked.code, root), traceOnHermes(plain.code, root));
  assert.match(linked.code, /if \(!Object\) \{?\s*handler\$ = Object/);
});

void test('the same inputs give the same bytes', async () => {
  const [, first, profile] = await buildBoth('marked');
  await buildBoth('whole');
  const again = await linker.build('marked', {}, profile);
  assert.deepEqual([again.code, again.map], [first.code, first.map]);
});

void test('nothing is copied from a module that processModuleFilter drops', async () => {
  const [, whole, profile] = await buildBoth('filtered');
  assert.equal(copiesOf('body', whole), 2);
  linker.filter(true);
  const filtered = await linker.build('filtered', {}, profile).finally(() => linker.filter(false));
  assert.equal(copiesOf('body', filtered), 0);
});

void test('what is behind an `import()` is copied, unless another serializer may put it in a file of its own', async () => {
  const profile = randomProfile(
    mapKeys(LAZY, (_, name) => `lazy/${name}`),
    seeded(1),
  );
  const { calls } = profile.files['lazy/main.js'];
  const [target] = Object.keys(profile.files['lazy/lib.js'].functions);
  for (const position of Object.keys(calls)) calls[position] = [100, { [`lazy/lib.js:${target}`]: 100 }];
  assert.ok(copiesOf('body', await linker.build('lazy', {}, profile)) > 1);
  const customSerializer = (entry, before, { dependencies }) =>
    [...dependencies.values()].map(({ output }) => output[0].data.code).join('\n');
  const splitting = await openLinker(root, { customSerializer });
  assert.equal(copiesOf('body', await splitting.build('lazy', {}, profile).finally(splitting.close)), 1);
});
