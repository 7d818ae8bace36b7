// No mark is silent: wherever it stands, it has its effect or gets a warning.
const fs = require('node:fs');
const path = require('node:path');
const { parse } = require('@babel/parser');
const { traverseFast } = require('@babel/types');
const { compile } = require('./support/compile');
const { temporaryFolders } = require('./support/folders');
const { run } = require('./support/run');

const SYNTAX = ['typescript', 'jsx', 'decorators-legacy'];
const TSX = { filename: '/app/main.tsx', sourceType: 'module', parserOpts: { plugins: SYNTAX }, comments: false };

const makeFolder = temporaryFolders();

let warn;
beforeEach(() => {
  warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

const warnings = () => warn.mock.calls.map(([message]) => /^\[(\w+)\]/.exec(message)[1]);

// Every function and loop has `WORK`, which `@flatten` and each assumption change, and everything declared is used.
const PRELUDE = 'const help = (n) => n + 1; /** @inline */ const square = (p) => p.x * p.x;\n';
const WORK = '((p) => square(p) + help(1))';
const SAMPLES = [
  "import first, { second as other, type Third } from 'lib'; import * as all from 'all'; export * from 'more'; export { first, other as more, all };",
  'export function f(a, b = 1, { c, d: [e, , ...rest] }, ...more) { return WORK; } log(f(1, 2, 3));',
  'const f = (a) => WORK, g = function named() { return WORK; }; let h = () => { return WORK; }; log(f(), g(), h());',
  'async function f() { await load; return WORK; } function* g() { yield WORK; yield* list; } log(f(), [...g()]);',
  'let a, b = other; var c; const d = other; a = b; a += b; [a, b] = [b, a]; ({ a } = c); a++; log(d);',
  "log(a + b, !a, a && b, a ? b : c, (a, b), `a${b}`, tag`a`, /a/, 1n, 'a', null, true, this, a.b, a?.[b], a?.(), new A(), import('a'), import.meta, ...a);",
  'export function f(a) { if (a) return WORK; else throw a; switch (a) { case 1: break; default: debugger; } try { a; } catch (e) { ; } finally {} } f(b);',
  'export function f(a) { outer: for (let i = 0; i < a; i++) { log(WORK); continue outer; } block: { log(WORK); } } f(b);',
  'for (const a of b) log(WORK); for (const a in b) log(WORK); while (a) log(WORK); do log(WORK); while (a);',
  'list.forEach((a) => log(WORK)); handler = function () { return WORK; }; exports.f = () => WORK; (() => WORK)();',
  'export const o = { a: 1, b, m() { return WORK; }, f: () => WORK, get g() { return WORK; }, set g(v) { log(WORK); } }; log(o.m(), o.f(), o.g, (o.g = 1));',
  'export class A { x = 1; #y; static z = 2; static {} constructor() { this.x = WORK; } m() { return this.#p() + WORK; } #p() { return WORK; } static s() { return WORK; } get g() { return WORK; } f = () => WORK; } log(new A().x, a.m(), A.s(), new A().g, a.f());',
  'export class A { m() { return WORK; } get g() { return WORK; } static s() { return WORK; } } A.s(); export class B extends A { n() { return WORK; } } export class C extends B { static o() { return WORK; } constructor() { super(); log(super.m(), super.g, WORK); } } log(b.n(), C.o(), new C().x);',
  'const A = class { m() { return WORK; } }; class Empty {} log(new A().m(), Empty, class { n() { return WORK; } }, a.n());',
  '@sealed class A { @bound m() { return WORK; } } log(new A().m());',
  'function A() { this.x = WORK; } A.prototype.m = function () { return WORK; }; log(new A().x, a.m());',
  'interface I<T> extends J { a: number; m(b: string): void } type U = A | { b: () => void } | [c: T]; declare function d(): void; enum E { A = other, B = "LONG" } log(E.B, a as T, a!, a satisfies U);',
  'export function f(a: number): void; export function f(a: any) { return WORK; } f(1);',
  'export abstract class A<T> implements I { constructor(private x: T) { log(WORK); } abstract m(): void; declare y: number; [key: string]: any; } log(new A(1).x);',
  'namespace N { export function f() { return WORK; } export const g = () => WORK; } log(N.f(), N.g());',
  'export const C = () => <a.b c="d" e={f} {...g}>text{WORK}<></></a.b>; log(C());',
  'export default function f() { return WORK; } f();',
].map((sample) => sample.replace('LONG', 'long'.repeat(30)));

/** The offsets at which a node starts, and the ends of nodes, where a comment trails or is left inside. */
function placesIn(sample) {
  const places = new Set();
  traverseFast(parse(sample, { sourceType: 'module', plugins: SYNTAX }).program, ({ type, start, end }) => {
    if (type !== 'TemplateElement' && type !== 'JSXText') places.add(start);
    if (/^(Program|BlockStatement|ClassBody|ObjectExpression)$/.test(type))
      places.add(type === 'Program' ? end : end - 1);
  });
  return [...places];
}

/** The output, and what the user is told. */
function outcomeOf(source) {
  warn.mockClear();
  const { code } = compile(PRELUDE + source.replaceAll('WORK', WORK), { onSkip: 'warn' }, TSX);
  return { code, warnings: warnings() };
}

function isComment(source) {
  try {
    return parse(source, { sourceType: 'module', plugins: SYNTAX }).comments.length === 1;
  } catch {
    return false;
  }
}

describe.each(['@inline', '@flatten', '@assume plainData'])('%s has an effect or warns', (tag) => {
  test.each(SAMPLES)('before each node of %s', (sample) => {
    const plain = outcomeOf(sample);
    const silent = [];
    for (const comment of [`/* ${tag} */ `, `/** Does it.\n * ${tag}\n */ `, `// ${tag}\n`])
      for (const place of placesIn(sample)) {
        const source = sample.slice(0, place) + comment + sample.slice(place);
        if (!isComment(source)) continue;
        const marked = outcomeOf(source);
        if (marked.code === plain.code && marked.warnings.length === plain.warnings.length)
          silent.push(source.slice(Math.max(0, place - 25), place + comment.length + 25));
      }
    expect(silent).toEqual([]);
  });
});

test.each([
  ['/** @inline */ let n = 1;', 'MISPLACED_INLINE'],
  ['export function f() { /* @inline */ return g(); }', 'MISPLACED_INLINE'],
  ['/** @inline */ for (;;) f();', 'MISPLACED_INLINE'],
  ['/** @inline */ class Empty {}', 'MISPLACED_INLINE'],
  ['/** @flatten */ total = f();', 'MISPLACED_FLATTEN'],
  ['/** @assume plainData */ import "a";', 'MISPLACED_ASSUME'],
  ['/** @assume */ function f() {}', 'MISPLACED_ASSUME'],
  ['/** @assume plain */ function f() {}', 'UNKNOWN_ASSUMPTION'],
  ['class A {\n// @inline\nm() {} }', 'LINE_COMMENT'],
  ['/** @inline */ const f = () => 1; list.map(f);', 'NEVER_CALLED'],
  ['export class A { /** @inline */ get x() { return 1; } } export const f = (a) => a.x + a.x;', 'ACCESSOR_UNUSED'],
  ['class A { /** @inline */ get x() { return 1; } } log(new A()?.x);', 'UNSUPPORTED_ACCESS'],
  ['class A { /** @inline */ get x() { return 1; } } const { x } = new A();', 'ACCESSOR_UNUSED'],
  ['const o = { /** @inline */ get x() { return 1; } }; use(o); log(o.x);', 'ACCESSOR_EXPOSED'],
  ['function A() { this.x = 1; } log(/* @inline */ new A());', 'NEEDS_MARK'],
  [
    'class A { /** @inline */ get x() {} } export class B extends A {} export class C extends B { m() { super.x; } }',
    'NOT_CERTAIN',
  ],
  ['/** @inline */ class A { [key]() {} m() {} }', 'CLASS_NOT_KNOWN'],
])('%s warns of %s, and fails no build', (source, code) => {
  compile(source, { onSkip: 'ignore' });
  compile(source, {}, { filename: '/app/node_modules/lib/index.js' });
  expect(warnings()).toEqual([]);
  compile(source, { onSkip: 'error' });
  expect(warnings()).toEqual([code]);
});

test.each([
  '// Too large for @inline, so it stays a call.',
  '// @inline would not help here',
  '// TODO: add @flatten',
  '/* The helpers below have `@inline`. */',
  '/**\n * These are marked\n * @inline and go away.\n */',
  '// /** @inline */',
  '// We @assume that it is sorted.',
  '/* @assume that it is sorted */',
  '// See @inline/core, or write to me@inline.example',
])('prose is left alone: %s', (comment) => {
  const source = `const f = () => 1;\n${comment}\nfor (;;) log(f());\n${comment}\nclass A { m() {} }\nlog(new A().m());`;
  expect(compile(source).metadata.inlining).toEqual([]);
  expect(warnings()).toEqual([]);
});

describe('@inline on a class', () => {
  const BODY = `{
    constructor(x) { this.x = x; }
    get twice() { return this.x * 2; }
    plus(n) { return this.x + n; }
    static one() { return 1; }
    /** @noinline */ kept() { return this.x; }
    async later() { return this.x; }
  }`;
  const USES =
    'function f(v) { return [new V(1).twice, v.plus(2), V.one(), v.kept(), typeof v.later()]; } log(f(new V(3)));';

  test.each([
    `/** @inline */ class V ${BODY}`,
    `/** A value. @inline */ const V = class ${BODY};`,
    `const V = /* @inline */ class Inner ${BODY};`,
  ])('marks all members but those with @noinline, and none warns (%#)', async (declaration) => {
    const source = `${declaration}\n${USES}`;
    const { code, metadata } = compile(source, { onSkip: 'error' });
    expect(metadata.inlining.map((each) => `${each.name} ${each.code ?? each.status}`).toSorted()).toEqual([
      'V.later ASYNC',
      'V.one inlined',
      'V.plus inlined',
      'V.twice inlined',
      'new V inlined',
    ]);
    expect(warnings()).toEqual([]);
    expect(await run(code)).toEqual(await run(source));
  });

  test('a member with a mark of its own still warns', () => {
    compile(`/** @inline */ class V ${BODY.replace('async', '/** @inline */ async')}\n${USES}`);
    expect(warnings()).toEqual(['ASYNC']);
  });

  test.each([
    ['export class V', '{ V }'],
    ['export default class', 'V'],
  ])('holds in another file, for %s', (head, clause) => {
    const cwd = makeFolder({ 'v.js': `/** @inline */ ${head} ${BODY}` });
    const inFile = (name) => ({ cwd, filename: path.join(cwd, name), caller: { name: 'babel-inline' } });
    const { metadata } = compile(`import ${clause} from './v.js';\n${USES}`, { sources: 'v.js' }, inFile('main.js'));
    expect(metadata.inlining.filter(({ status }) => status === 'inlined')).toHaveLength(4);
    compile(fs.readFileSync(path.join(cwd, 'v.js'), 'utf8'), {}, inFile('v.js'));
    expect(warnings()).toEqual([]);
  });
});

describe('@flatten on a loop', () => {
  const LEVELS = Array.from({ length: 12 }, (_, i) => `const f${i + 1} = (n) => f${i}(n) * f${i}(n + 1);`).join('\n');

  test('takes in no more than a flattened function, with the closures in it', () => {
    const filler = `export const filler = [${'a.b.c, '.repeat(8000)}];`;
    const body = 'for (const n of list) log(f12(n), () => f12(n), () => f12(n));';
    const sizeWith = (onFunction, onLoop) => {
      const source = `const f0 = (n) => g(n);\n${LEVELS}\n${filler}\n${onFunction} export function go(list) { ${onLoop} ${body} }`;
      const { code } = compile(source, {}, { comments: false });
      return code.length - code.indexOf('function go');
    };
    const [none, ofFunction, ofLoop] = [
      sizeWith('', ''),
      sizeWith('/** @flatten */', ''),
      sizeWith('', '/** @flatten */'),
    ];
    expect(ofLoop).toBeGreaterThan(none * 10);
    expect(ofLoop).toBeLessThanOrEqual(ofFunction);
  });
});
