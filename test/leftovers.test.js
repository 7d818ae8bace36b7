// What `explain` lists for a flattened function: each call that is left in the output, and no other.
const path = require('node:path');
const { parse } = require('@babel/parser');
const { traverseFast } = require('@babel/types');
const { compile } = require('./support/compile');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();

const LIBRARY = {
  'package.json': {},
  'vec.ts': `
    export class Vec {
      constructor(readonly x: number) {}
      add(other: Vec): Vec { return new Vec(this.x + other.x); }
      get length(): number { return Math.abs(this.x); }
      get half(): number { return this.x / 2; }
      async load() {}
      /** @noinline */ at(i: number) { return i; }
      map(change: (x: number) => number) { return change(this.x); }
    }`,
  'marked.ts': `
    /** @inline */
    export class Box {
      constructor(readonly side: number) {}
      get area(): number { return this.side * this.side; }
      get(key: string, store: any) { return store.get(key) + store.has(key); }
    }`,
  'util.ts': `
    import { noise } from 'noise';
    export function fib(n: number): number { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    /** @noinline */ export function rare(n: number) { return n; }
    export const mixed = (n: number, table: any) => rare(n) + noise(n) + table.get(n) + table.add(n) + fib(n);
    export const cached = wrap(rare);
    /** @inline */ export const twice = (n: number) => /* @noinline */ half(n) * 4;
    export const nested = (n: number) => { const inner = (k: number) => k + n; return [inner(1), inner]; };
    export const half = (n: number) => n / 2;`,
  'unlisted.js': 'export const far = (n) => n;',
};

const IMPORTS = `
  import { Vec } from './vec';
  import { Box } from './marked';
  import { fib, mixed, cached, nested, twice } from './util';
  import type { Stats } from 'node:fs';
  import { far } from './unlisted.js';`;

function explain(body, { before = '', assume = [] } = {}) {
  const source = `${IMPORTS}\n${before}\n/** @flatten */ export function go(a: any, v: Vec, box: Box) { ${body} }`;
  const cwd = makeFolder({ ...LIBRARY, 'main.ts': source });
  const { code, metadata } = compile(
    source,
    { sources: '*.ts', assume },
    {
      cwd,
      filename: path.join(cwd, 'main.ts'),
      caller: { name: 'babel-inline', inlineExplain: true },
      parserOpts: { plugins: ['typescript'] },
    },
  );
  const left = [...metadata.inlining.filter(({ status }) => status === 'skipped'), ...metadata.inliningNotes];
  return { code, left, inlined: metadata.inlining.filter(({ status }) => status === 'inlined') };
}

/** Without the number that keeps a variable's name apart from another. */
const lastWord = (name) => /([a-z]*)\d*\)?$/i.exec(name)[1];

/** The last word of each callee in `go`. The fallback of a guard counts as inlined. */
function callsIn(code) {
  const { body } = parse(code, { sourceType: 'module', plugins: ['typescript'] }).program;
  const names = new Set();
  traverseFast(
    body.find((node) => node.declaration?.id?.name === 'go'),
    ({ type, callee, arguments: args }) => {
      if (!/^(Call|OptionalCall|New)Expression$/.test(type)) return;
      const text = code.slice(callee.start, callee.end);
      if (text === 'invoke') return;
      names.add(text === 'Function.prototype.call.call' ? args[0].name : lastWord(text));
    },
  );
  return names;
}

function listedIn(left) {
  return new Set(
    left.flatMap(({ code, name, message }) => {
      if (code === 'BUILT_INS_STAY')
        return [...message.split('\n')[0].matchAll(/`(.+?)`/g)].map(([, each]) => lastWord(each));
      const isCall = !/^(COULD_BE_\w+|MAY_BE_ACCESSOR)$/.test(code) && !/\.(length|area)$/.test(name);
      return isCall ? lastWord(name) : [];
    }),
  );
}

describe.each([[[]], [['plainData', 'finalMethods']]])('with the assumptions %j', (assume) => {
  test.each([
    ['methods with the names of built-in ones', 'return a.add(1) + a.get(2) + a.at(3) + a.next.push(4);'],
    ['methods of another file', 'v.load(); return v.add(v).add(v).map((x) => a.scale(x)) + v.at(1) + v.length;'],
    ['the calls in a body from another file', 'return mixed(1, a) + twice(a);'],
    ['the calls in a marked method', "return box.get('key', a) + box.area;"],
    ['imports that stay', 'return fib(3) + cached(1) + far(2);'],
    ['instances', 'a(new Vec(1), new Box(2), new a.Thing(), new Map());'],
    ['built-ins', 'const list = []; list.push(Math.max(a, parseInt(a))); return list;'],
    ['optional calls', 'return a?.first(1).second?.(2);'],
    ['@noinline', 'return /* @noinline */ near(a) + /* @noinline */ a.map((n) => n);', 'const near = (n) => n;'],
    [
      'a method around statements',
      'return a.show(sum(a));',
      'function sum(l) { let s = 0; if (l.p) s = l.q(); else throw l; return s; }',
    ],
    ['a helper of this file', 'return near(a, a.visit);', 'const near = (n, visit) => visit(n.size()) + n.size();'],
  ])('the list and the output agree on %s', (...[, body, before]) => {
    const { code, left, inlined } = explain(body, { before, assume });
    const [listed, calls] = [listedIn(left), callsIn(code)];
    // A test that a class is intact has a fallback too, with the calls as they were written.
    if (calls.delete('getPrototypeOf'))
      for (const name of inlined.map((each) => lastWord(each.name))) if (!listed.has(name)) calls.delete(name);
    expect(listed).toEqual(calls);
    const advice = left.map(({ message }) => message.split('\n').at(-1)).join('\n');
    for (const name of assume) expect(advice).not.toContain(name);
    expect(advice).not.toMatch(/remove the mark/i);
  });
});

test.each([
  ['a()', 'a', 'UNKNOWN_TARGET', 'a parameter'],
  ['a[v]()', 'a.…', 'UNKNOWN_TARGET', 'a computed property'],
  ['cached()', 'cached', 'UNKNOWN_TARGET', 'given its value by other code'],
  ['a.frobnicate()', 'a.frobnicate', 'UNKNOWN_METHOD', 'annotate the object'],
  ['far(1)', 'far', 'OUTSIDE_SOURCES', '"./unlisted.js"'],
  ['mixed(1, a)', 'rare', 'NOINLINE', /in code from .*util\.ts:5:/],
  ['box.area', 'Box.area', 'UNKNOWN_RECEIVER', 'assume `finalMethods`'],
  ['(() => a)()', 'function', 'CALLED_IN_PLACE', 'Give it a name'],
  ['a.items[0]()', 'a.items.0', 'UNKNOWN_TARGET', 'a computed property'],
  ['fib`a`', 'fib', 'UNSUPPORTED_CALL', 'used as a tag'],
  ['v.length', 'Vec.length', 'UNMARKED_ACCESSOR', 'put `@inline` on it and assume'],
  ['a.half', 'a.half', 'POSSIBLE_ACCESSOR', '`Vec.half`'],
  ['v.at(1)', 'Vec.at', 'NOINLINE', 'Remove `@noinline`'],
  ['v.missing()', 'v.missing', 'UNKNOWN_OVERRIDE', 'not defined by `Vec`'],
  ['v.add.call(v, v)', 'v.add.call', 'UNSUPPORTED_CALL', 'through `call`'],
  ['new a()', 'new a', 'UNKNOWN_CLASS', 'Name a class'],
  ['nested(1)', 'inner', 'NEEDS_MARK', 'declared inside a function'],
  ['this.step()', 'this.step', 'UNKNOWN_METHOD', 'not known'],
  ['fib.apply(a, a)', 'fib.apply', 'UNSUPPORTED_CALL', 'through `apply`'],
])('%s lists %s as %s', (call, name, code, text) => {
  const { left } = explain(`return ${call};`);
  expect(left.filter((each) => each.name === name)).toMatchObject([{ code, message: expect.stringMatching(text) }]);
});
