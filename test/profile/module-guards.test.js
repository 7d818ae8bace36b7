// In an ES module, a guard on a callee's value must keep nothing in a bundle that a bundler would have dropped.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { buildSync, transformSync } = require('esbuild');
const { compile } = require('../support/compile');
const { temporaryFolders, writeFiles } = require('../support/folders');

const makeFolder = temporaryFolders();

/** Calls the export `run`, if there is one. */
function run(code) {
  const trace = [];
  const realm = vm.createContext({ log: (value) => trace.push(value), module: {}, require: () => ({ tag: '' }) });
  vm.runInContext(transformSync(code, { format: 'cjs' }).code, realm);
  realm.module.exports?.run?.();
  return { trace, realm };
}

function compileWithOwnProfile(source) {
  const folder = makeFolder();
  const profile = path.join(folder, 'profile.json');
  const build = (text) => compile(text, { profile }, { filename: path.join(folder, 'lib.mjs'), sourceType: 'module' });
  process.env.BABEL_INLINE = 'record';
  try {
    // A split file is not recorded, but may be in an old profile.
    fs.writeFileSync(profile, run(build(source.replace('loader', 'later')).code).realm.inlineProfile());
  } finally {
    delete process.env.BABEL_INLINE;
  }
  const { code } = build(source);
  expect(run(source).trace).toContain('body');
  expect(run(code).trace).toEqual(run(source).trace);
  return code;
}

// `call` has a closure, so it stays a function.
const CALL = 'function call(f) { log(f()); return () => f; }';
const BODY = "const body = () => 'body';";
const RUN = 'export function run() { call(body); }';
const copiesOf = (code) => code.split("'body'").length - 1;

test.each([
  ['a constant', `${BODY} ${CALL} ${RUN}`],
  ['a declaration', `${CALL} ${RUN} function body() { return 'body'; }`],
  [
    'an export whose name the site hides',
    `export function body() { return 'body'; } ${CALL.replaceAll(/\bf\b/g, 'body')} ${RUN}`,
  ],
  ['a default value', `${BODY} export function run(f = body) { log(f()); }`],
  ['a field', `${BODY} class Job { step = body; go() { log(this.step()); } } export const run = () => new Job().go();`],
])('%s is inlined, and the module still goes if it is unused', (_, source) => {
  const code = compileWithOwnProfile(source);
  expect(copiesOf(code)).toBeGreaterThan(1);
  const folder = writeFiles(makeFolder(), { 'lib.js': code, 'main.js': "import './lib.js';" });
  const { outputFiles } = buildSync({ entryPoints: [`${folder}/main.js`], bundle: true, format: 'esm', write: false });
  expect(outputFiles[0].text).toBe('');
});

test('a call before the function is made takes the fallback', () => {
  const early = 'try { call(undefined); } catch (error) { log(error.name); }';
  const code = compileWithOwnProfile(`${CALL} ${early} ${BODY} for (let i = 0; i < 20; i++) call(body); call(body);`);
  expect(copiesOf(code)).toBe(2);
});

test.each([
  ['the call is exported without it', `${BODY} export ${CALL} ${RUN}`],
  ['a list exports each of them', `${BODY} ${CALL} ${RUN} export { body, call };`],
  ['another export leads to the call', `${BODY} ${CALL} ${RUN} export const other = () => call(log);`],
  [
    'only a branch uses it',
    `${BODY} ${CALL} export function run() { call(typeof window === 'undefined' ? body : log); }`,
  ],
  [
    'only code after an exit uses it',
    `${BODY} ${CALL} export function run() { if (typeof window !== 'undefined') return call(log); call(body); }`,
  ],
  ['only a pure call uses it', `${BODY} export ${CALL} /* @__PURE__ */ call(body);`],
  ['it uses an import', `import { tag } from 'server'; const body = () => 'body' + tag; ${CALL} ${RUN}`],
  ['a framework splits the file', `${BODY} ${CALL} ${RUN}\nexport const loader = () => 1;`],
  ['it is assigned', `let body = () => 'body'; ${CALL} ${RUN} export const set = (f) => { body = f; };`],
])('the call stays if %s', (_, source) => {
  expect(copiesOf(compileWithOwnProfile(source))).toBe(1);
});
