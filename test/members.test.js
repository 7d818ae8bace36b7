// Programs in which a method or a field is not what it seems. Each must log the same, whatever is inlined.
const babel = require('@babel/core');
const preset = require('..');
const { run } = require('./support/run');

const I = '/** @inline */';
const BOX = `class Box { ${I} open() { return 1; } ${I} static make() { return 1; } }`;
const REPORT = 'log(new Box().open(), Box.make());';

function compile(source, options) {
  const presets = [
    ['@babel/preset-typescript', { allowDeclareFields: true }],
    ...(options ? [[preset, { onSkip: 'ignore', ...options }]] : []),
  ];
  return babel.transformSync(source, { filename: 'input.ts', sourceType: 'script', configFile: false, presets }).code;
}

async function expectSame(source, options = {}) {
  const before = await run(compile(source));
  expect(before).not.toEqual([]);
  expect(await run(compile(source, options))).toEqual(before);
}

test.each([
  'Box.prototype.open = () => 2;',
  'const { prototype } = Box; prototype.open = () => 2;',
  'const { assign } = Object; const all = [Box.prototype]; assign(all[0], { open: () => 2 });',
  "globalThis.mix = new Function('it', 'it.prototype.open = it.make = () => 2'); mix(Box);",
  'Object.getPrototypeOf(new Box()).open = () => 2;',
  'new Box().constructor.make = () => 2;',
  'const { constructor } = new Box(); constructor.make = () => 2;',
  'class Sub extends Box {} Object.getPrototypeOf(Sub).make = () => 2;',
  'Box.prototype.patch = function () { this.open = () => 2; }; Box.prototype.patch();',
  "const all = [Box]; for (const key of ['make']) all[0][key] = () => 2;",
])('a method that the file replaces is not taken for certain: %s', (tampering) =>
  expectSame(`${BOX} ${tampering} ${REPORT}`),
);

const POINT = `class Point { ${I} constructor(x) { this.x = x; } ${I} get y() { return 1; } ${I} size() { return 1; } }`;

test.each([
  [
    'a static that its base replaces',
    `class A { static patch() { this.m = () => 2; } } class B extends A { ${I} static m() { return 1; } } B.patch(); log(B.m());`,
  ],
  [
    'a static that is replaced through super',
    `class A {} class B extends A { ${I} static m() { return 1; } static patch() { super.m = () => 2; } } B.patch(); log(B.m());`,
  ],
  [
    'a static that is replaced through new.target',
    `class B { constructor() { new.target.m = () => 2; } ${I} static m() { return 1; } } new B(); log(B.m());`,
  ],
  [
    'a base that is swapped',
    `${POINT} class Sub extends Point {} Object.setPrototypeOf(Sub, function () { this.x = 9; }); log(new Sub(1).x);`,
  ],
  ...['x', 'y', 'size'].map((key) => [
    `an empty field ${key} in a subclass`,
    `${POINT} class Sub extends Point { ${key}; } run(); function run() { const p = new Sub(1); log(p.x, p.y); log(p.size()); }`,
  ]),
  [
    'a private field that is not there yet',
    `class A { a = this.#b; #b = 1; ${I} constructor() {} static run() { const v = new A(); return v.a; } } log(0); log(A.run());`,
  ],
  [
    'a use that a pasted method brings before its class',
    `class R { ${I} static run(o) { return o.size(); } } function f(o) { log(R.run(o)); class B { ${I} size() { return 1; } } } f({ size: () => 5 });`,
  ],
  [
    'a class that is never reached',
    `function f() { return g; function g(o) { return o.m(); } class A { ${I} m() {} } } log(f()({ m: () => 3 }));`,
  ],
  [
    'a caller that is asked for its arguments',
    `class A { ${I} m() { this.x = 1; } } function f(o) { o.m(); return f.arguments.length; } log(f(new A()));`,
  ],
  [
    'a class without a variable',
    `const make = () => class A { ${I} static m() { return 1; } static n() { return A.m(); } }; const B = make(); B.m = () => 2; log(B.n());`,
  ],
  [
    'a class whose variable is assigned again',
    `let A = class A { ${I} m() { return 1; } static n() { return new A().m(); } }; A.prototype.m = () => 2; A = [A][0]; log(A.n());`,
  ],
  ['a class that is also a global', `${BOX} globalThis.Crate = Box; Crate.prototype.open = () => 2; ${REPORT}`],
  [
    'a method that a borrowed one replaces',
    `function mute() { this.m = () => 2; } const o = { ${I} m() { return 1; }, mute }; o.mute(); log(o.m());`,
  ],
  [
    'a static that a mixin replaces',
    `const mix = () => class { static use(more) { Object.assign(this, more); } }; class A extends mix() { ${I} static m() { return 1; } } A.use({ m: () => 2 }); log(A.m());`,
  ],
  [
    'a method under a number',
    `const o = { ${I} 0() { return 1; } }; for (let i = 0; i < 1; i++) o[i] = () => 2; log(o[0]());`,
  ],
  [
    'an enum that calls a function',
    `function f(s) { return s.trim().length; } enum E { A = f(' a ') } class S { ${I} trim() {} } log(E.A);`,
  ],
  [
    'a var that has no class yet',
    `function f() { const p = new P(1); return p.x; } log(0); log(f()); var P = class { ${I} constructor(x) { this.x = x; } };`,
  ],
  [
    'a write that a frozen object ignores',
    `const o = Object.freeze({}); ${I} o.m = function () { return 1; }; log(0); log(o.m());`,
  ],
  [
    'a class in a loop',
    `function f() { let last = null; for (const n of [1, 2]) { class A { ${I} m() { return n; } } if (last) log(last.m()); last = new A(); } } f();`,
  ],
  [
    'an object that gets out in the test of a case',
    `${I} function make(k) { return k ? { used: 0 } : { used: 1 }; } const claim = (o) => (o.used = 7); function f(k) { const o = make(k); if (k > 5) return 0; switch (k) { default: return o.used; case claim(o): return -1; } } log(f(2));`,
  ],
  [
    'a class that extends itself',
    `class P { ${I} m() { return 1; } n() { return this.m(); } } function f() { class A extends A {} } log(new P().n());`,
  ],
])('%s', (_, source) => expectSame(source));

const TWO = `class A { ${I} m() { return 1; } n(this: B) { return this.m(); } } class B { m() { return 2; } }`;

test.each([
  ['a declared `this`', `${TWO} log(A.prototype.n.call(new B()));`],
  [
    'a variable that only starts as the class',
    `${TWO} function f(b: any) { let a = new A(); log(a); a = b; return a.m(); } log(f(new B()));`,
  ],
  [
    'a field that only starts as the class',
    `${TWO} class H { a = new A(); } function f(h: H) { return h.a.m(); } log(f(Object.assign(new H(), { a: new B() })));`,
  ],
  [
    'a field that overrides',
    `class A { ${I} m() { return 1; } n() { return this.m(); } } class B extends A { m = () => 2; } log(new B().n());`,
  ],
  [
    'a class that is still being declared',
    `class V { constructor(public x: number) {} ${I} neg(): V { return new V(-this.x); } static L = flip(new V(1)); } function flip(v: V) { return v.neg(); } log(V.L.x);`,
  ],
])('finalMethods says nothing of %s', (_, source) => expectSame(source, { assume: ['finalMethods'] }));

test.each([
  [
    'a parameter that `arguments` shows',
    'function f(a) { const x = first(arguments); a = 5; return x + first(arguments); } log(f(1));',
  ],
  [
    'a var that a handler reads',
    'function f(p, q) { try { for (var i = 0; i < q.length; i++) first(p); } catch { return i; } } log(f([], null));',
  ],
  [
    'a property that is the target of a loop',
    '/** @flatten */ function f(o) { let t = 0; for (o.b of Object.values(o)) t += o.b; return t; } log(f({ a: 1, b: 2 }));',
  ],
  [
    'a parameter, while `arguments` is walked',
    '/** @flatten */ function f(x, y) { let t = 0; for (const n of Object.values(arguments)) { y = 9; t += n; } return t; } log(f(1, 2));',
  ],
])('plainData moves no read past %s', (_, source) =>
  expectSame(`${I} const first = (a) => a[0]; ${source}`, { assume: ['plainData'] }),
);

test('an instance with an `accessor` field is made', () => {
  const source = `class A { accessor id = next(); ${I} constructor(x) { this.x = x; } } export function f() { const a = new A(1); return a.x; }`;
  const parserOpts = { plugins: ['decoratorAutoAccessors'] };
  expect(
    babel.transformSync(source, { configFile: false, parserOpts, presets: [[preset, { onSkip: 'ignore' }]] }).code,
  ).toContain('new A(1)');
});

test('methods that each call the one before twice give output of a bounded size', () => {
  const methods = Array.from(
    { length: 20 },
    (_, n) => `${I} static m${n + 1}(x) { if (x > 0) return A.m${n}(x - 1); return A.m${n}(x + 1); }`,
  );
  const source = `class A { ${I} static m0(x) { return x; } ${methods.join('\n')} }`;
  expect(compile(source, {}).length).toBeLessThan(source.length * 100);
});

describe('what is reported', () => {
  const transform = (source, options, caller) =>
    babel.transformSync(source, { configFile: false, caller, highlightCode: false, presets: [[preset, options]] })
      .metadata;

  let warn;
  beforeEach(() => void (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
  afterEach(() => jest.restoreAllMocks());

  test('a guarded call counts as inlined, and says so only while its guard stays', () => {
    const { inlining, inliningMarks } = transform(
      `${BOX}\nexport const f = (box) => box.open();\nexport function g() { const box = new Box(); return box.open(); }`,
      {},
    );
    expect(inliningMarks.map(({ name }) => name)).toEqual(['Box.open', 'Box.make']);
    expect(inlining).toEqual([
      { plugin: 'inline-functions', name: 'Box.open', line: 2, column: 26, status: 'inlined', guarded: true },
      { plugin: 'inline-functions', name: 'Box.open', line: 3, column: 52, status: 'inlined' },
    ]);
  });

  test('a call that stays warns, unless onSkip says otherwise', () => {
    const source = `class A { ${I} async m() {} } export default new A().m();`;
    transform(source, {});
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^\[ASYNC\] `A\.m`/)]]);
    expect(() => transform(source, { onSkip: 'error' })).toThrow('[ASYNC]');
  });

  test('a method does not keep a marked function from a place that takes only an expression', () => {
    const { inlining } = transform(
      `${BOX} ${I} const peek = (box) => box.open(); export const f = (box, n = peek(box)) => n;`,
      {},
    );
    expect(inlining.find(({ name }) => name === 'peek').status).toBe('inlined');
  });

  test('explain hears where an assumption would help', () => {
    const source = `class A { ${I} m() { return this.x * this.x; } n() { return this.m(); } ${I} static k(p) { return p.x * p.x; } }\nexport const f = (p) => A.k(p);`;
    const notesWith = (assume) =>
      transform(source, { assume }, { name: 'test', inlineExplain: true }).inliningNotes.map(({ code }) => code);
    expect(new Set(notesWith([]))).toEqual(new Set(['COULD_BE_FINAL', 'COULD_BE_PLAIN']));
    expect(notesWith(['plainData', 'finalMethods'])).toEqual([]);
  });

  test('explain hears nothing of the reads in our own loops', () => {
    const source = 'export const f = async (list) => await nofn.async.map(list, (n) => n + 1);';
    expect(transform(source, {}, { name: 'test', inlineExplain: true }).inliningNotes).toEqual([]);
  });

  test('an assumption that does not exist is named', () => {
    expect(() => transform('', { assume: ['plain'] })).toThrow(
      /`assume` must be an array of 'plainData' and 'finalMethods'/,
    );
    transform(`${I} const one = () => 1;\n/** @assume plain */ export const f = () => one();`, {});
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/^\[UNKNOWN_ASSUMPTION\] There is no assumption `plain`[^]*> 2 \|/)],
    ]);
  });
});

test("Babel's pureGetters merges reads, but not across a conversion", () => {
  const source = `${I} const pair = (p) => [p.x, p.x, p.y + 1, p.x]; export const f = (p) => pair(p);`;
  const { code } = babel.transformSync(source, {
    configFile: false,
    assumptions: { pureGetters: true },
    presets: [preset],
  });
  expect(code).toContain('return [x, x, p.y + 1, p.x];');
});

test.each([
  'const api = {}; Object.freeze(api); api.one = function () { return 1; };',
  'const api = {}; const alias = api; Object.seal(alias); api.one = function () { return 1; };',
  'const api = {}; function lock(it) { Object.freeze(it); } lock(api); api.one = function () { return 1; };',
  'function Api() {} Object.preventExtensions(Api.prototype); Api.prototype.one = function () { return 1; }; const api = new Api();',
])('a sloppy write to a locked object defines no method: %s', (setUp) =>
  expectSame(
    `${setUp} /** @flatten */ function use() { return api.one(); } try { log(use()); } catch ({ name }) { log(name); }`,
  ),
);

test('a lock on another object, or a later one, leaves a method inlined', () => {
  const source = `const SIZES = {}; Object.freeze(SIZES); const api = {}; api.one = ${I} function () { return 1; }; Object.freeze(api); log(api.one());`;
  expect(compile(source, {})).not.toContain('api.one()');
});

test.each([
  `const api = { one: ${I} function () { return 1; } };`,
  `const api = { one: ${I} () => 1 };`,
  `class api { static one = ${I} () => 1; }`,
  `class api { static ${I} one() { return 1; } }`,
  `function Api() {} Api.prototype.one = ${I} function () { return 1; }; const api = new Api();`,
])('a mark may stand inside its member: %s', async (setUp) => {
  const source = `${setUp} log(api.one());`;
  expect(compile(source, {})).not.toContain('api.one()');
  await expectSame(source);
});
