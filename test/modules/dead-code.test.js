// A bundler removes the code that it finds dead. Inlining must neither hide a live use in there nor revive a dead one.
const { transformSync } = require('@babel/core');
const { constantFoldingPlugin, inlineRequiresPlugin } = require('metro-transform-plugins');
const { temporaryFolders } = require('../support/folders');
const { releaseCompiler } = require('./like-metro');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();

const DB = `log('db'); export const query = () => 1; /* @inline */ export const offsetOf = (page) => page * 20;`;
const HEADER = `
  import { query } from './db.js';
  const OFF = false, ON = true;
  /* @inline */ const first = (a, b) => a;
  /* @inline */ const when = (on, run) => (on ? run() : 0);
  /* @inline */ const twice = (on, run) => [on && run(), on && 1];`;

/** Whether a release build would bundle db.js: Metro collects the `require`s that are left after these passes. */
function metroBundlesDb(code) {
  const defineFlag = () => ({
    visitor: {
      Identifier(path) {
        if (path.node.name === '__DEV__') path.replaceWithSourceString('false');
      },
    },
  });
  const passes = ['@babel/plugin-transform-modules-commonjs', defineFlag, inlineRequiresPlugin, constantFoldingPlugin];
  const run = (text, plugin) => transformSync(text, { configFile: false, babelrc: false, plugins: [plugin] }).code;
  return passes.reduce(run, code).includes('./db.js');
}

test.each([
  ['a constant', true, 'log(first(x, () => query()), OFF ? query() : 0);'],
  ['a constant that is made from another', true, 'const off = !ON; log(first(x, () => query())); if (off) query();'],
  ['a build flag', true, 'log(first(x, () => query())); if (__DEV__ && x) query();'],
  ['`??`', true, 'log(first(x, () => query()), ON ?? query());'],
  ['a constant, beside a branch that is live', true, 'if (ON) log(first(x, () => query())); else query();'],
  ['the lack of a call', true, 'function unused() { return query(); } log(first(x, () => query()));'],
  ['a test in the pasted body', true, 'log(when(__DEV__, () => query()));'],
  ['a temporary in the pasted body', true, 'log(twice(!ON, () => query()));'],
  ['a constant, with no live use', false, 'log(first(x, 1), OFF ? query() : 0);'],
  ['a build flag, around the only use', false, 'if (__DEV__) log(first(x, () => query()));'],
  ['`??`, with no live use', false, 'log(first(x, 1), ON ?? query());'],
])('Metro bundles the same where code is dead through %s', (_, isBundled, body) => {
  const main = `${HEADER} export function run(x) { ${body} }`;
  const compiled = releaseCompiler(makeFolder({ 'package.json': {}, 'db.js': DB, 'main.js': main }))('main.js');
  expect(compiled).not.toMatch(/(first|when|twice)\(/);
  expect([metroBundlesDb(main), metroBundlesDb(compiled)]).toEqual([isBundled, isBundled]);
});

test.each([
  ['when(OFF, () => query())', 'skipped'],
  ['unless(ON, () => query())', 'skipped'],
  ['when(x, () => (OFF ? query() : 0))', 'inlined'],
])('where a bundler drops what is unused, %s is %s', (call, status) => {
  const root = makeFolder({
    'package.json': { sideEffects: false },
    'db.js': DB,
    'main.js': `${HEADER}
      /* @inline */ function unless(on, run) { if (on) return 0; const value = run(); return [value, value]; }
      export const run = (x) => ${call};`,
  });
  const { metadata } = compileFile(root, 'main.js', { sources: ['*.js'], consts: false, onSkip: 'ignore' });
  expect(metadata.inlining).toMatchObject([{ status, ...(status === 'skipped' && { code: 'USE_NEEDED' }) }]);
});

test.each([
  ['the default', true, "case 'dev': break; default: USE"],
  ['a case that is fallen into', true, "case 'prod': log(1); case 'test': USE"],
  ['a case that is not known', true, 'case x: USE'],
  ['another case', false, "case 'prod': break; case 'dev': USE"],
])('under a `switch` on a defined name, a dropped use in %s is restored as it was', (_, isLive, cases) => {
  const body = cases.replace('USE', 'log(first(x, () => query()));');
  const main = `${HEADER} export function run(x) { switch (STAGE) { ${body} } }`;
  const root = makeFolder({ 'package.json': {}, 'db.js': DB, 'main.js': main });
  const { code } = compileFile(root, 'main.js', { sources: ['*.js'], consts: { define: { STAGE: 'prod' } } });
  expect(metroBundlesDb(code)).toBe(isLive);
});
