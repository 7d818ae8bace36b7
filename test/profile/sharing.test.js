// Under plain Babel, a guard may paste a function where its variables are out of sight. These are the ways to get that wrong.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { transformSync } = require('esbuild');
const { compile } = require('../support/compile');
const { temporaryFolders } = require('../support/folders');

const makeFolder = temporaryFolders();

async function run(code, times) {
  const trace = [];
  const nofn = { forEach: (list, action) => list.forEach((each) => action(each)) };
  const realm = vm.createContext({ nofn, log: (...values) => trace.push(values.join(' ')) });
  for (let each = 0; each < times; each++) vm.runInContext(code, realm);
  await new Promise(setImmediate);
  return { trace, realm };
}

/** Records `source`, compiles it with that profile, and checks that it logs the same. Gives the code. */
async function compileWithOwnProfile(source, name = 'main.cjs', times = 1) {
  const folder = makeFolder();
  const profile = path.join(folder, 'profile.json');
  const isTyped = name.endsWith('.ts');
  const strip = (code) => (isTyped ? transformSync(code, { loader: 'ts' }).code : code);
  const options = { filename: path.join(folder, name), parserOpts: { plugins: isTyped ? ['typescript'] : [] } };
  const build = () => strip(compile(source, { profile, functions: { maxSize: 100_000 } }, options).code);
  process.env.BABEL_INLINE = 'record';
  try {
    fs.writeFileSync(profile, (await run(build(), times)).realm.inlineProfile());
  } finally {
    delete process.env.BABEL_INLINE;
  }
  const code = build();
  const { trace } = await run(strip(source), times);
  expect(trace).not.toEqual([]);
  expect((await run(code, times)).trace).toEqual(trace);
  return code;
}

// In each program `call` gets a guard for the function with 'body', unless something is in the way.
const CALL = 'function call(f) { return f(); }';
const copiesOf = (code) => code.split("'body'").length - 1;

test.each([
  [
    'a variable of a wrapper',
    `var f = (function () { var n = 0; return () => 'body' + n++; })(); log(call(f), call(f));`,
  ],
  [
    'a variable of a pattern whose default reads it',
    `(function () { function f() { return 'body' + a; } var { a, b = log(call(f)) } = { a: 1 }; })();`,
  ],
  [
    'a variable of a pattern that a getter reads',
    `(function () { function f() { return 'body' + a; } var from = { a: 1, get b() { log(call(f)); } }, { a, b } = from; })();`,
  ],
  ['a constant of a plain pattern', `(function () { const { a } = { a: 1 }; log(call(() => 'body' + a)); })();`],
  ['a method with a number for its key', `var table = { 16() { return 'body'; } }; log(call(table[16]));`],
  ['a parameter of a wrapper', `(function (a) { log(call(() => 'body' + a)); })(1);`],
  [
    'a variable that an async wrapper has not set yet',
    `async function early(f) { const seen = f(); await 0; await 0; log(seen); }
    (async function () { early(() => (log('body'), late)); await 0; var late = 1; })();`,
  ],
  [
    'a variable that a generator has not set yet',
    `var steps = (function* () { yield () => (log('body'), late); var late = 1; })();
    function early(f) { const seen = f(); steps.next(); log(seen); }
    early(steps.next().value);`,
  ],
])('shares %s', async (_, source) => {
  expect(copiesOf(await compileWithOwnProfile(`${CALL}\n${source}`))).toBeGreaterThan(1);
});

test.each([
  ['a parameter that a default value reads', `(function (a, b = log(call(() => 'body' + a))) {})(1);`],
  [
    'a parameter that is written through `arguments`',
    `(function (a) { arguments[0] = 2; log(call(() => 'body' + a)); })(1);`,
  ],
  [
    'a constant of a pattern whose default reads it',
    `(function () { const { a, b = log(call(() => 'body' + a)) } = { a: 1 }; })();`,
  ],
  [
    'the name of a class that is written',
    `(function () { class A { static m() { A = 'body'; } } try { call(A.m); } catch (error) { log(error.name); } })();`,
  ],
  [
    'a wrapper that gets hold of itself',
    `var all = [], again;
    (function () { var n = 0, { callee } = arguments; again = callee; all.push(() => 'body' + n++); })();
    log(call(all[0]));
    again();
    log(call(all[0]), call(all[1]));`,
  ],
  [
    "a variable of a wrapper in a method's key, in a loop",
    `var all = [];
    for (var i = 0; i < 2; i++) ({ [(function () { var n = 0; function next() { return 'body' + n++; } all.push(next); })()]() {} });
    log(call(all[1]), call(all[0]), call(all[1]));`,
  ],
  [
    'the `this` of a field',
    `class A { id = A.count++; pair = [() => 'body' + this.id, (f) => { return f(); }]; static count = 0; }
    var [a, b] = [new A(), new A()];
    log(a.pair[1](b.pair[0]));`,
  ],
  [
    'the `this` of a default value',
    `function make(pair = [() => 'body' + this.id, (f) => { return f(); }]) { return pair; }
    var [a, b] = [make.call({ id: 1 }), make.call({ id: 2 })];
    log(a[1](b[0]));`,
  ],
  [
    'the private names of a class that is made twice',
    `var classes = [];
    for (var i = 0; i < 2; i++)
      classes.push(class { #id = 1; read() { return 'body' + this.#id; } ask(other) { return other.read(); } });
    log(new classes[0]().ask(new classes[1]()));`,
  ],
])('does not share %s', async (_, source) => {
  expect(copiesOf(await compileWithOwnProfile(`${CALL}\n${source}`))).toBe(1);
});

test.each([
  ['in the scope of the call', `api.run = function () { return 'body'; };`, false],
  ['in a wrapper', `(function () { api.run = function () { return 'body'; }; })();`, true],
  ['in a loop', `do api.run = function () { return 'body'; }; while (false);`, true],
])('a callee that is missing until it is made %s still throws', async (_, definition, isWrittenTwice) => {
  const code = await compileWithOwnProfile(`var api = {};
    function ask() { return api.run(); }
    try { log(ask()); } catch (error) { log(error.name); }
    ${definition}
    for (var i = 0; i < 50; i++) log(ask(), api.run.name);`);
  expect(copiesOf(code)).toBeGreaterThan(1);
  expect(code.includes('run$ = 0 / 0')).toBe(isWrittenTwice);
});

test.each([
  'String.prototype.kind = kind;',
  'Object.prototype.kind = kind;',
  'var strings = String.prototype; strings.kind = kind;',
  "Object.defineProperty(Object.prototype, 'kind', { value: kind });",
])('a sloppy method gets a string as an object after %s', async (definition) => {
  const code = await compileWithOwnProfile(`function kind() { return 'body' + typeof this; }
    ${definition}
    function ask(text) { return text.kind(); }
    log(ask('a'));`);
  expect(copiesOf(code)).toBe(2);
});

test('a function that reads its own `f.arguments` is not made strict', async () => {
  const source = `class A { set(n) { this.n = 'body' + n; } }
    function host(a) { a.set(a.n); return READ; }
    log(host(new A()));`;
  expect(copiesOf(await compileWithOwnProfile(source.replace('READ', 'host.arguments.length')))).toBe(1);
  expect(copiesOf(await compileWithOwnProfile(source.replace('READ', '1')))).toBe(2);
});

test('a call that is guarded for a generator runs where it is written', async () => {
  const code = await compileWithOwnProfile(`function* items() { yield 'body'; }
    var use = (make) => { for (const item of pass(make())) log(item); };
    function* pass(source) { log('passing'); for (const item of source) yield item; }
    for (var i = 0; i < 20; i++) use(items);
    use(() => (log('made'), [1]));`);
  expect(code).not.toMatch(/pass\(make/);
});

describe.each([
  ['is fused', "yield 'body';"],
  ['stays', "try { yield* 'body'; } catch ({ message }) {}"],
])('where a generator %s', (_, body) => {
  test.each([
    ['Array.from(make())', "({ length: 1, 0: 'like an array' })"],
    ['new Set(make()).size', 'null'],
  ])('%s still takes %s', async (drain, other) => {
    const code = await compileWithOwnProfile(`function* items() { ${body} }
      function use(make) { log(${drain}); }
      for (var i = 0; i < 20; i++) use(items);
      use(() => ${other});`);
    expect(copiesOf(code) > 1).toBe(body.startsWith('yield'));
  });
});

test.each([
  ['table.items.prototype.next = done;', false],
  ['(function (fn) { Object.assign(fn.prototype, { next: done }); })(items);', false],
  ['var alias = items; alias.prototype.next = done;', false],
  ['function Other() {} Other.prototype.next = done; table.items.prototype.size = 1;', true],
])('a generator may have another `next` after %s', async (patch, isPasted) => {
  const code = await compileWithOwnProfile(`function* items() { yield 'body'; }
    var table = { items }, done = () => ({ done: true });
    function use() { for (const item of items()) log(item); }
    for (var i = 0; i < 20; i++) use();
    ${patch}
    use();`);
  expect(/of items\(\)/.test(code)).toBe(!isPasted);
});

test('a guard is not worth it for a function that loops long', async () => {
  const looping = (n) => `${CALL}\nlog(call(function () { for (var i = 0; i < ${n}; i++) log(i); return 'body'; }));`;
  expect(copiesOf(await compileWithOwnProfile(looping(2)))).toBe(2);
  expect(copiesOf(await compileWithOwnProfile(looping(20)))).toBe(1);
});

test('a script that is included twice keeps two states', async () => {
  const source = `${CALL}
    var all = all || [];
    (function () { var n = 0; function next() { return 'body' + n++; } all.push(next); })();
    log(all.map(call));`;
  expect(copiesOf(await compileWithOwnProfile(source, 'main.js', 2))).toBe(1);
  expect(copiesOf(await compileWithOwnProfile(source, 'main.cjs'))).toBe(2);
});

test.each([
  ['a function', `/** @noinline */ function f() { return 'body'; } log(call(f));`],
  [
    'a method',
    `class A { /** @noinline */ m() { return 'body'; } } function ask(a) { return a.m(); } log(ask(new A()));`,
  ],
  ['a call', `function f() { return 'body'; } function ask(g) { return /* @noinline */ g(); } log(ask(f));`],
])('@noinline on %s keeps a hot call', async (_, source) => {
  const marked = `'use strict';\n${CALL}\n${source}`;
  expect(copiesOf(await compileWithOwnProfile(marked))).toBe(1);
  expect(copiesOf(await compileWithOwnProfile(marked.replace('@noinline', '')))).toBe(2);
});

// A guard's variables are declared last, so a copy of the function that gets them would miss them.
describe('a function that declares a guard', () => {
  const BODY = `var [read] = [function () { return 'body' + x; }];
    function ask(f) { return f(); }
    all.push(ask);
    log(ask(read), all[0](read));`;

  test('in the loop over a generator with several yields', async () => {
    const code = await compileWithOwnProfile(`var all = [];
      function* both() { yield 1; yield 2; }
      function main() { for (const x of both()) (function () { ${BODY} })(); }
      main();`);
    expect(copiesOf(code)).toBeGreaterThan(1);
  });

  test('as a callback under a cast', async () => {
    const source = `var all = [];
      function main() { nofn.forEach([1, 2], function (x) { ${BODY} } as any); }
      main();`;
    expect(await compileWithOwnProfile(source, 'main.ts')).not.toContain('nofn');
  });
});

// Speculation writes statements twice, and does so before a guard's variables are declared.
test.each([
  [
    'a constant of a wrapper',
    `const first = sum + 1; LOOP log(sum, call(read)); function read() { return 'body' + first; }`,
  ],
  [
    'a function that declares a guard',
    `LOOP const run = (n) => { const [f] = [() => 'body' + n]; return f() + sum; }; log(run(1));`,
  ],
])('a fast copy beside %s leaves it intact', async (_, body) => {
  const loop = 'for (let i = 0; i < 9; i++) for (let k = 0; k < 9; k++) sum += new Box(i).x + new Box(k).x;';
  const code = await compileWithOwnProfile(`'use strict';
    ${CALL}
    class Box { constructor(x) { this.x = x; } }
    /** @assume plainData */
    (function () { let sum = 0; ${body.replace('LOOP', loop)} })();`);
  expect(code).toMatch(/hasMissed/);
  expect(copiesOf(code)).toBe(2);
});
