// A profile may say anything of any call. A guard must still leave in place what bundlers and Node go by.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const vm = require('node:vm');
const { buildSync, transformSync } = require('esbuild');
const { mapValues } = require('lodash');
const { compile } = require('../support/compile');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { randomProfile, seeded } = require('../support/profiles');

const makeFolder = temporaryFolders();

/** Compiles with a profile in which every call reached the first function. */
function compileAllHot(name, source) {
  const profile = randomProfile({ [name]: source }, seeded(1));
  const file = profile.files[name];
  file.calls = mapValues(file.calls, () => [50, { [`${name}:${Object.keys(file.functions)[0]}`]: 50 }]);
  const folder = makeFolder({ 'profile.json': profile });
  const options = { profile: path.join(folder, 'profile.json'), functions: { maxSize: 100_000 } };
  const parserOpts = { plugins: name.endsWith('.ts') ? ['typescript'] : [] };
  return compile(source, options, { filename: path.join(folder, name), parserOpts }).code;
}

const copiesOf = (code) => code.split("'body'").length - 1;
const IMPORTS = "import * as ns from './ns.js'; import css from 'styles/macro'; import { make } from './make.js';";

test.each([
  ['main.cjs', "require.resolve('./a')"],
  ['main.cjs', "module.hot.accept('./a')"],
  ['main.cjs', 'console.log(1)'],
  ['main.cjs', 'Object.entries(f)'],
  ['main.cjs', 'f.useState(1)'],
  ['main.mjs', 'ns.one(1)'],
  ['main.mjs', "import.meta.glob('./*.js')"],
  ['main.mjs', "css('red')"],
  ['main.mjs', '/* @__PURE__ */make(1)'],
])('in %s, %s gets no guard', (name, call) => {
  const source = `function body() { return 'body'; }
    ${name === 'main.mjs' ? IMPORTS : ''}
    keep(body, run);
    function run(f) { return [${call}, f()]; }`;
  const code = compileAllHot(name, source);
  expect(code).toContain(call);
  // The other copy is for `f()`.
  expect(copiesOf(code)).toBe(2);
});

test.each([
  ['a literal', "module.exports = { ask, one() { return 'body'; } };"],
  ['a getter', "Object.defineProperty(exports, 'one', { enumerable: true, get: function () { return ask; } });"],
])('Node still finds a name that %s exports from CommonJS', (_, exported) => {
  const folder = makeFolder({
    'lib.cjs': compileAllHot('lib.cjs', `${exported}\nfunction ask(o) { return o.one(); }`),
    'main.mjs': "import { one } from './lib.cjs';\nconsole.log(typeof one);",
  });
  expect(execFileSync(process.execPath, [path.join(folder, 'main.mjs')], { encoding: 'utf8' })).toBe('function\n');
});

describe.each([
  [
    "Babel's loop",
    `function _interopRequireWildcard(all) { return all; }
    var _all = _interopRequireWildcard(require('./all.cjs'));
    Object.keys(_all).forEach(function (key) {
      if (key === 'default' || key === '__esModule') return;
      exports[key] = _all[key];
    });`,
  ],
  [
    "TypeScript's helper",
    "function __export(all) { for (var key in all) exports[key] = all[key]; }\n__export(require('./all.cjs'));",
  ],
])('Node still finds a name that %s re-exports', (_, source) => {
  const main = "import { one } from './lib.cjs';\nconsole.log(one);";
  const importFrom = (code) => {
    const cwd = makeFolder({ 'all.cjs': 'exports.one = 1;', 'lib.cjs': code, 'main.mjs': main });
    return execFileSync(process.execPath, ['main.mjs'], { cwd, encoding: 'utf8' });
  };

  test('with a profile', () => expect(importFrom(compileAllHot('lib.cjs', source))).toBe('1\n'));

  test('in a recording build', () => {
    process.env.BABEL_INLINE = 'record';
    try {
      expect(importFrom(compileAllHot('lib.cjs', source))).toBe('1\n');
    } finally {
      delete process.env.BABEL_INLINE;
    }
  });
});

describe('a function in a branch that a bundler drops', () => {
  const CHECK = "exports.check = function () { return 'body' + require('./checks.js'); };";
  const RUN = 'exports.run = function (f) { return f(); };';
  const DEV = "process.env.NODE_ENV !== 'production'";

  test.each([
    `if (${DEV}) { ${CHECK} }\n${RUN}`,
    `if (${DEV}) ${CHECK} else ${RUN}`,
    `exports.both = ${DEV} && [${CHECK.slice(0, -1)}, ${RUN.slice(0, -1)}];`,
  ])('stays there in %s', (source) => {
    const folder = writeFiles(makeFolder(), { 'main.cjs': compileAllHot('main.cjs', source), 'checks.js': 'heavy();' });
    const define = { 'process.env.NODE_ENV': '"production"' };
    const { outputFiles } = buildSync({ entryPoints: [`${folder}/main.cjs`], bundle: true, define, write: false });
    expect(outputFiles[0].text).not.toContain('heavy');
  });

  test.each([`if (${DEV}) { ${CHECK} ${RUN} }`, `if (!(${DEV})) throw 0;\n${CHECK} ${RUN}`])(
    'is pasted within that branch in %s',
    (source) => expect(copiesOf(compileAllHot('main.cjs', source))).toBe(2),
  );
});

test("a namespace's `export const` may be replaced, as TypeScript compiles it", () => {
  const source = `namespace Space {
      export const inner = () => 'body';
      export function outer() { return inner(); }
    }
    Object.assign(Space, { inner: () => 'replaced' });
    Space.outer();`;
  const { code } = transformSync(compileAllHot('main.ts', source), { loader: 'ts' });
  expect(vm.runInNewContext(code)).toBe('replaced');
});

test("a comparison sees that a namespace's `export const` was replaced", () => {
  const source = `/** @inline */ function same(a, b) { return a === b; }
    namespace Space {
      export const one = () => 1, other = () => 2;
      export function areSame() { return same(one, other); }
    }
    Object.assign(Space, { one: Space.other });
    Space.areSame();`;
  const { code } = transformSync(compileAllHot('main.ts', source), { loader: 'ts' });
  expect(vm.runInNewContext(code)).toBe(true);
});

test("a namespace's constant may be replaced too", () => {
  const source = `namespace Space {
      export const limit = 1;
      export function read() { return limit; }
    }
    Object.assign(Space, { limit: 2 });
    Space.read();`;
  const { code } = transformSync(compileAllHot('main.ts', source), { loader: 'ts' });
  expect(vm.runInNewContext(code)).toBe(2);
});

test('a recording build keeps two comparisons from becoming type arguments', () => {
  const options = { filename: path.join(makeFolder(), 'main.ts'), parserOpts: { plugins: ['typescript'] } };
  process.env.BABEL_INLINE = 'record';
  try {
    const { code } = compile('const test = (a, b) => (a < b) > (a ?? b); test(0, 1);', {}, options);
    expect(code).toContain('inlineProfile');
    expect(vm.runInNewContext(transformSync(code, { loader: 'ts' }).code)).toBe(true);
  } finally {
    delete process.env.BABEL_INLINE;
  }
});

test('a recording build keeps the name that a function gets from a variable under a cast', () => {
  const source = 'var given; (given as any) = () => {}; given.name;';
  const options = { filename: path.join(makeFolder(), 'main.ts'), presets: ['@babel/preset-typescript'] };
  const nameIn = (text) => vm.runInNewContext(compile(text, {}, options).code);
  process.env.BABEL_INLINE = 'record';
  try {
    const { code } = compile(source, {}, { filename: options.filename, parserOpts: { plugins: ['typescript'] } });
    expect(code).toContain('inlineProfile');
    expect(nameIn(code)).toBe('given');
  } finally {
    delete process.env.BABEL_INLINE;
  }
});
