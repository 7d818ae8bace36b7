// A class or an object that gets to code which is out of sight may come back with other methods.
const babel = require('@babel/core');
const preset = require('..');
const { compileFile } = require('./modules/project');
const { temporaryFolders } = require('./support/folders');
const { run } = require('./support/run');

const makeFolder = temporaryFolders();
const I = '/** @inline */';
const UNGUARDED = /log\((\(new [\w.]+\(\), )?'plain'\)/;
/** Another script. `mix` replaces `m` on all that it can find in what it is given. */
const ELSEWHERE = `
  function mix(...all) {
    for (const it of all) {
      if (Object(it) !== it) continue;
      if (it[Symbol.iterator]) mix(...it);
      else if ('m' in it || it.prototype) for (const each of [it, it.prototype ?? {}]) each.m = () => 'mixed';
      else mix(...Object.values(it));
    }
  }
  function mixThis() { mix(this); }
  class Model { static include() { mix(this); } }
  var module = { exports: {} }, exports = module.exports;`;

const compile = (source, options) =>
  babel
    .transformSync(source, {
      filename: 'input.ts',
      sourceType: 'module',
      configFile: false,
      presets: ['@babel/preset-typescript', ...(options ? [[preset, options]] : [])],
    })
    .code.replace('export {};', '');

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

async function expectSame(source) {
  const before = await run(compile(source), ELSEWHERE);
  expect(before.join()).toContain('mixed');
  expect(await run(compile(source, { onSkip: 'error' }), ELSEWHERE)).toEqual(before);
}

const OWNERS = {
  'a class': [`class X { ${I} m() { return 'plain'; } }`, 'new X().m()'],
  'a static': [`class X { ${I} static m() { return 'plain'; } }`, 'X.m()'],
  'an object': [`const X = { ${I} m() { return 'plain'; } };`, 'X.m()'],
  'a constructor function': [`function X() {} X.prototype.m = ${I} function () { return 'plain'; };`, 'new X().m()'],
};

test.each([
  "mix(X[['prototype'][0]]);",
  'mix(Object.create(X).prototype);',
  'const child = Object.create(X); mix(child.prototype);',
  'mix(X.prototype.me);',
])('a prototype escapes without being named, in %s', (escape) =>
  expectSame(`class X { ${I} m() { return 'plain'; } get me() { return this; } } ${escape} log(new X().m());`),
);

describe.each(Object.entries(OWNERS))('%s', (_, [declaration, use]) => {
  test.each([
    'for (const each of [X]) mix(each);',
    'mix([X]);',
    'mix(...[X]);',
    'mix({ X });',
    '[X].forEach((each) => mix(each));',
    'mix(new Set([X]));',
    'const alias = X, other = alias; mix(other);',
    'let alias; alias ||= X; mix(alias);',
    'let alias; mix((alias = X));',
    'const [alias] = [X]; mix(alias);',
    'const { alias = X } = {}; mix(alias);',
    'const box = {}; box.it = X; mix(box);',
    'const get = () => X; mix(get());',
    'function get() { return X; } mix(get());',
    'function* all() { yield X; } mix(all());',
    'function use(it = X) { mix(it); } use();',
    'try { throw X; } catch (it) { mix(it); }',
    'mix(mix ? X : null);',
    'mix(null ?? X);',
    'mix((0, X as any));',
    'mix`${X}`;',
    'class Box { static it = X; } mix(Box.it);',
    'globalThis.it = X; mix(it);',
    'module.exports = { X }; mix(module.exports);',
    'exports.X = X; mix(exports.X);',
    'X.patch = mixThis; X.patch();',
    'function install() { X.patch = function () { mix(this); }; } install(); X.patch();',
    'function patch() { mix(this); } X.patch = patch; X.patch();',
    'X.self = function () { return this; }; mix(X.self());',
    'X.self = function () { return this; }; mix(X[String("self")]());',
    'X.patch = mixThis; X.start = function () { this.patch(); }; X.start();',
  ])('keeps its guard after %s', (escape) => expectSame(`${declaration} ${escape} log(${use});`));

  const holder = use.startsWith('new') ? '.prototype' : '';

  test.each([
    `let alias = X; (alias ||= null)${holder}.m = () => 'mixed';`,
    `let alias = X; mix((alias ??= null));`,
    `const alias = X${holder}; ({ it: alias.m } = { it: () => 'mixed' });`,
    `const child = Object.create(X${holder}), { getPrototypeOf } = Object; getPrototypeOf(child).m = () => 'mixed';`,
    `Object.values({ constructor: X })[0]${holder}.m = () => 'mixed';`,
    `X.patch = function () {}; [X.patch] = [mixThis]; X.patch();`,
    `(function (Object) { Object.create(X); })({ create: mix });`,
  ])('sees the write in %s', (write) => expectSame(`${declaration} ${write} log(${use});`));

  test.each([
    'const other = {}; other.m = 1; log(typeof X);',
    `const child = Object.create(X${holder}); child.m = 1;`,
    'const alias = X; log(typeof alias, alias === X, !X);',
    'if (X) log(X.name);',
    'module.exports = { X };',
    'exports.X = X;',
    'const { name } = X; log({ ...X });',
    'X.help = function () { return 1; }; X.help();',
  ])('needs none after %s', (look) => {
    expect(compile(`${declaration} ${look} log(${use});`, {})).toMatch(UNGUARDED);
  });
});

test.each([
  'mix([X.prototype]);',
  'const { prototype } = X; mix(prototype);',
  'mix(new X().constructor);',
  'const { constructor } = new X(); mix(constructor);',
  'const found = Object.getPrototypeOf(new X()); mix(found);',
  'mix(Object.freeze(X));',
  'X.include();',
  'X.setUp();',
  'mix(X.self());',
  'mix(X[String("self")]());',
  'mix(X.self``);',
  'class Y extends X { static { mix(super.prototype); } }',
  'class Y extends X { static go() { const all = [super.prototype]; mix(all); } } Y.go();',
  'X.prototype.leak();',
])('a prototype keeps its guard after %s', (escape) => {
  const extra = { 'X.setUp();': 'static setUp() { mix(this.prototype); }' }[escape] ?? '';
  const members = `${extra} static self() { return this; } leak() { mix(this); } ${I} m() { return 'plain'; }`;
  return expectSame(
    `class X ${escape === 'X.include();' ? 'extends Model' : ''} { ${members} } ${escape} log(new X().m());`,
  );
});

test.each([
  `const X = { self() { return this; }, ${I} m() { return 'plain'; } }; mix(X[String('self')]()); log(X.m());`,
  `class X { static { mix(this); } ${I} m() { return 'plain'; } } log(new X().m());`,
  `const X = { mixThis, ${I} m() { return 'plain'; } }; X.mixThis(); log(X.m());`,
  `class Base { static setUp() { mix(this); } } class X extends Base { ${I} m() { return 'plain'; } } X.setUp(); log(new X().m());`,
  `namespace N { export class X { static use() { return new X().m(); } ${I} m() { return 'plain'; } } } mix(N.X); log(N.X.use());`,
  ...[
    'function install() { X.mute = function () { this.m = () => "mixed"; }; } install(); X.mute();',
    'function mute() { this.m = () => "mixed"; } if (X) X.mute = mute; X.mute();',
    'function mute(key) { this[key] = () => "mixed"; } X[0] = mute; X[0]("m");',
    'function mute() { const self = this; self.m = () => "mixed"; } { X.mute = mute; } X.mute();',
    '{ X.mute = function () { (() => { [this.m] = [() => "mixed"]; })(); }; } X.mute();',
  ].flatMap((write) => [OWNERS['an object'], OWNERS['a static']].map(([it, use]) => `${it} ${write} log(${use});`)),
])('`this` is another name for it: %s', (source) => expectSame(source));

describe('across files', () => {
  const skipsIn = (library, main) => {
    const root = makeFolder({ 'package.json': {}, 'lib.js': library, 'main.js': main });
    const { code, metadata } = compileFile(root, 'main.js', { sources: ['lib.js'], onSkip: 'ignore' });
    return { code, skips: metadata.inlining.flatMap((decision) => decision.code ?? []) };
  };
  const X = `export class X { ${I} m() { return 'plain'; } }`;

  test.each([
    "import { X } from './lib.js'; mix([X]); log(new X().m());",
    "import * as lib from './lib.js'; mix(lib.X); log(new lib.X().m());",
    "import * as lib from './lib.js'; mix(lib); log(new lib.X().m());",
    "import * as lib from './lib.js'; mix(lib[name]); log(new lib.X().m());",
    "import * as lib from './lib.js'; mix(() => { const { X } = lib; return X; }, 1); log(new lib.X().m());",
  ])('an importer that hands it over has a guard: %s', (main) => {
    expect(skipsIn(X, main).code).toMatch(/=== \w+ \? 'plain'/);
    expect(skipsIn(X, main.replace(/mix\(.*\); (?=log)/, '')).code).toMatch(UNGUARDED);
  });

  test.each([
    ['export const shared = X.prototype;', 'mix(shared);'],
    ['export let shared = X;', 'shared.prototype.m = spy;'],
    ['const alias = X; export const shared = alias;', 'mix(shared);'],
    ['export const shared = 1;', 'mix(X.self(shared));'],
  ])('so has one that reaches it by an alias: %s %s', (alias, write) => {
    const library = `export class X { static self() { return this; } ${I} m() { return 'plain'; } } ${alias}`;
    const main = (use) => `import { X, shared } from './lib.js'; ${use} log(new X().m());`;
    expect(skipsIn(library, main(write)).code).toMatch(/=== \w+ \? 'plain'/);
    expect(skipsIn(library, main('log(typeof shared);')).code).toMatch(UNGUARDED);
  });

  describe('through a nested namespace', () => {
    const compileWith = (use, call) => {
      const root = makeFolder({
        'package.json': {},
        'x.js': `export class X { ${I} m() { return 'plain'; } ${I} static s() { return 'plain'; } }`,
        'sub.js': "export * as deep from './x.js'; export * from './x.js';",
        'lib.js':
          "export * as sub from './sub.js'; export * as unlisted from './unlisted.js'; export const size = [1];",
        'unlisted.js': "export * from './x.js';",
        'main.js': `import * as lib from './lib.js'; import { X } from './x.js'; ${use} log(${call});`,
      });
      return compileFile(root, 'main.js', { sources: ['x.js', 'sub.js', 'lib.js'], onSkip: 'error' }).code;
    };

    test.each([
      'mix(lib.sub.X);',
      'mix(lib.sub.deep.X);',
      'mix(lib.sub);',
      'mix(lib.sub.deep);',
      'mix(lib.sub[name]);',
      'const { X: alias } = lib.sub; mix(alias);',
      'const { sub } = lib; mix(sub.X);',
      'const sub = lib.sub; mix(sub.X);',
      'mix(lib.unlisted.X);',
      'lib.unlisted.X.prototype.m = lib.unlisted.X.s = spy;',
      'lib.sub.X.prototype.m = lib.sub.deep.X.s = spy;',
    ])('it has a guard after %s', (use) => {
      for (const call of ['new X().m()', 'X.s()']) expect(compileWith(use, call)).toMatch(/=== \w+ \? 'plain'/);
    });

    test.each(['log(typeof lib.sub.X, new lib.sub.deep.X());', 'mix(lib.size, lib.size[0], lib.sub.X.name);'])(
      'it needs none after %s',
      (use) => expect(compileWith(use, 'new X().m()')).toMatch(UNGUARDED),
    );
  });

  test('a source that hands it over keeps its calls, and fails no build', () => {
    const main = "import { X } from './lib.js'; log(new X().m());";
    const root = makeFolder({ 'package.json': {}, 'lib.js': `${X} mix([X]);`, 'main.js': main });
    expect(compileFile(root, 'main.js', { sources: ['lib.js'], onSkip: 'error' }).code).toContain('new X().m()');
    expect(warn.mock.calls).toEqual([[expect.stringContaining('[REPLACED]')]]);
  });

  const TRIM = `${I} trim() { return 1; }`;
  const MAIN = "import { next } from './lib.js'; export const tidy = (text) => text.trim(next);";

  test.each([
    `const it = { ${TRIM} }; export const next = () => it.trim();`,
    `const it = { add() { return this; }, ${TRIM} }; export const next = () => it.add().trim();`,
    `class It { static ${TRIM} } export const next = () => It.trim();`,
    `class It { ${TRIM} } const it = new It(); export const next = () => it.trim() + new It().trim();`,
    `export function next() { const it = { ${TRIM} }; return it.trim(); }`,
  ])('a method whose object stays in its file is nothing to an importer: %s', (library) => {
    expect(skipsIn(library, MAIN).skips).toEqual([]);
  });

  test.each([
    `const it = { ${TRIM} }; export const next = () => it;`,
    `class It { ${TRIM} } export const next = () => new It();`,
    `class It { show() { log(this); } ${TRIM} } export const next = () => new It().show();`,
  ])('one whose object gets out is reported: %s', (library) => {
    expect(skipsIn(library, MAIN).skips).toHaveLength(1);
  });
});
