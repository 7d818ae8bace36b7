// A profile's hot calls into other files and packages, under each bundler.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { writeFiles } = require('../support/folders');
const { pluginsFor, runWebpack } = require('./hosts');
const { MAPPING_HOSTS } = require('./mapping-hosts');

const CLI = path.join(__dirname, '../../packages/preset/dist/cli.js');
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-across-')));
after(() => fs.rmSync(root, { recursive: true }));
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

const OPTIONS = { summary: false, functions: { maxSize: 2000 }, consts: { define: { STAGE: 'live' } } };
const FILES = {
  'package.json': { type: 'module' },
  'build.js':
    "import { inline } from 'babel-preset-inline/esbuild';\nexport default { plugins: [inline({ functions: { maxSize: 2000 } })] };",
  'node_modules/kit/package.json': { name: 'kit', type: 'module', main: 'index.js' },
  'node_modules/kit/index.js':
    "export { wrap } from './wrap.js';\nexport * from './sum.js';\nexport { stage } from './stage.js';",
  'node_modules/kit/wrap.js': 'export function wrap(n) {\n  return n % 1009;\n}',
  'node_modules/kit/stage.js': 'export function stage() {\n  return typeof STAGE;\n}',
  'node_modules/kit/sum.js': `import { wrap } from './wrap.js';
export class Sum {
  total = 0;
  take(n) { this.total = wrap(this.total + n); }
}`,
  'src/lib/index.js': "export * from './steps.js';\nexport { Counter } from './counter.js';",
  'src/lib/steps.js': `export const triple = (n) => n * 3;
export function* upTo(end) { for (let i = 0; i < end; i++) yield i; }
export function rarely(n) { return n - 1; }`,
  'src/lib/counter.js': `export class Counter {
  count = 0;
  bump(by) { this.count += by; }
  reset() { this.count = 0; }
}`,
  'src/lib/ids.js': 'let last = 0;\nexport function nextId() { return ++last; }',
  'src/main.js': `import { stage, Sum, wrap } from 'kit';
import * as ids from './lib/ids.js';
import { Counter, rarely, triple, upTo } from './lib/index.js';
function run(counter, sum) {
  let [total, seen] = [0, ''];
  for (let round = 0; round < 1000; round++) {
    for (const i of upTo(3)) total += i;
    total = wrap(total + triple(round) + ids.nextId());
    counter.bump(total);
    sum.take(total);
    seen = stage();
  }
  return [rarely(total), counter.count, sum.total, seen].join(' ');
}
const patched = Object.assign(new Counter(), { bump() { this.count--; } });
console.log(run(new Counter(), new Sum()), process.argv[2] ? run(patched, new Sum()) : '');`,
};
const CALLS = [
  'upTo(3)',
  'wrap(total',
  'triple(round)',
  '.bump(total)',
  '.take(total)',
  'wrap(this.total',
  'rarely(total)',
];
const callsIn = (file) => CALLS.filter((call) => fs.readFileSync(file, 'utf8').includes(call));

async function record(project) {
  process.env.BABEL_INLINE = 'record';
  const { file } = await MAPPING_HOSTS.esbuild(project, path.join(project, 'recording'), OPTIONS);
  delete process.env.BABEL_INLINE;
  node(project, CLI, 'record', '--', 'node', file);
}

async function buildWithProfile(project) {
  await record(project);
  const options = { ...OPTIONS, profile: path.join(project, 'inline.profile.json') };
  return (await MAPPING_HOSTS.esbuild(project, path.join(project, 'dist'), options)).file;
}

let folder, printed;
before(async () => {
  folder = writeFiles(path.join(root, 'app'), FILES);
  printed = node(folder, 'src/main.js', 'patched');
  await record(folder);
});

for (const name of ['esbuild', 'Rollup', 'Rolldown', 'Vite', 'webpack'])
  test(`${name} inlines hot functions, generators and methods of other files and of a package`, async () => {
    const options = { ...OPTIONS, profile: path.join(folder, 'inline.profile.json') };
    const { file } = await MAPPING_HOSTS[name](folder, path.join(folder, 'dist', name), options);
    assert.equal(node(folder, file, 'patched'), printed);
    const code = fs.readFileSync(file, 'utf8');
    assert.deepEqual(callsIn(file), ['rarely(total)']);
    assert.match(code, /Counter#bump/);
    assert.doesNotMatch(code, /Counter#reset/);
  });

test('explain says what became of each', () => {
  const { calls } = JSON.parse(node(folder, CLI, 'explain', 'src', '--json')).profile;
  const outcomes = calls.map(({ name, status, guarded }) => `${name} ${guarded ? 'guarded' : status}`);
  assert.deepEqual(outcomes.sort(), [
    'counter.bump guarded',
    'ids.nextId guarded',
    'stage inlined',
    'sum.take guarded',
    'triple inlined',
    'upTo inlined',
    'wrap inlined',
    'wrap inlined',
  ]);
});

test("a package takes no copy of a workspace's function, which would miss `define`", async () => {
  const project = writeFiles(path.join(root, 'workspace'), {
    'package.json': { type: 'module' },
    'shared/package.json': { name: 'shared', type: 'module', main: 'index.js' },
    'shared/index.js': 'export function label(n) {\n  return STAGE + n;\n}',
    'node_modules/kit/package.json': FILES['node_modules/kit/package.json'],
    'node_modules/kit/index.js': `import { label } from 'shared';
export let last;
for (let i = 0; i < 1000; i++) last = label(i);`,
    'src/main.js': "import { last } from 'kit';\nconsole.log(last);",
  });
  fs.symlinkSync(path.join(project, 'shared'), path.join(project, 'node_modules/shared'), 'junction');
  assert.equal(node(project, await buildWithProfile(project)), 'live999\n');
});

test('a default import of CommonJS keeps the meaning that its own package gives it', async () => {
  const project = writeFiles(path.join(root, 'interop'), {
    'package.json': {},
    'node_modules/old/index.js': 'exports.__esModule = true;\nexports.default = function () {};',
    'node_modules/kit/package.json': FILES['node_modules/kit/package.json'],
    'node_modules/kit/index.js': "import old from 'old';\nexport function kind() {\n  return typeof old;\n}",
    'src/main.js': `import { kind } from 'kit';
import old from 'old';
let seen;
for (let i = 0; i < 1000; i++) seen = kind();
console.log(seen + ' ' + typeof old);`,
  });
  assert.equal(node(project, await buildWithProfile(project)), 'object function\n');
});

test('on a cycle, only a function that works before its module has run is inlined', async () => {
  const project = writeFiles(path.join(root, 'cycle'), {
    'package.json': { type: 'module' },
    'node_modules/kit/package.json': FILES['node_modules/kit/package.json'],
    'node_modules/kit/index.js': `export { early, sum } from './sum.js';
const FACTOR = 3;
export var late = (n) => n * 2;
export function scaled(n) { return n * FACTOR; }
export function hoisted(n) { return n + 1; }`,
    'node_modules/kit/sum.js': `import { hoisted, late, scaled } from './index.js';
export function sum() {
  let total = 0;
  for (let i = 0; i < 1000; i++) {
    total += hoisted(i);
    try { total += late(i); } catch {}
    try { total += scaled(i) || 0; } catch {}
  }
  return total;
}
export const early = sum();`,
    'src/main.js': "import { early, sum } from 'kit';\nconsole.log(`${early} ${sum()}`);",
  });
  const file = await buildWithProfile(project);
  assert.equal(node(project, file), '500500 2998000\n');
  assert.doesNotMatch(fs.readFileSync(file, 'utf8'), /hoisted\(i\)/);
});

test('a cycle through cold files is seen, so a hot function may be called before its module has run', async () => {
  const project = writeFiles(path.join(root, 'early'), {
    'package.json': { type: 'module' },
    'node_modules/kit/package.json': FILES['node_modules/kit/package.json'],
    'node_modules/kit/index.js': `import './first.js';
export class Counter { total = 1; plus(n) { return this.total + n; } }
export function ask(counter, n) { return [counter.plus(n)].map((each) => each)[0]; }`,
    'node_modules/kit/first.js': "import './second.js';",
    'node_modules/kit/second.js': "import { ask } from './index.js';\nglobalThis.early = ask({ plus: () => 7 }, 1);",
    'src/main.js': `import { ask, Counter } from 'kit';
let total = 0;
for (let i = 0; i < 1000; i++) total += ask(new Counter(), i);
console.log(early + ' ' + total);`,
  });
  assert.equal(node(project, await buildWithProfile(project)), '7 500500\n');
});

test("webpack's cache on disk sees an edit of a cold file that closes a cycle", async () => {
  const project = writeFiles(path.join(root, 'closed'), {
    'package.json': { type: 'module' },
    'src/first.js': "import './second.js';",
    'src/second.js': 'globalThis.early = 0;',
    'src/lib.js': `import './first.js';
export class Counter { total = 1; plus(n) { return this.total + n; } }
export function ask(counter, n) { return [counter.plus(n)].map((each) => each)[0]; }
let total = 0;
for (let i = 0; i < 1000; i++) total += ask(new Counter(), i);
console.log(early + ' ' + total);`,
    'src/main.js': "import './lib.js';",
  });
  await record(project);
  const build = async () => {
    await runWebpack({
      mode: 'production',
      context: project,
      entry: './src/main.js',
      cache: { type: 'filesystem', cacheDirectory: path.join(project, '.cache') },
      plugins: pluginsFor('webpack', { ...OPTIONS, profile: path.join(project, 'inline.profile.json') }),
      output: { path: path.join(project, 'dist'), filename: 'main.cjs' },
    });
    return node(project, 'dist/main.cjs');
  };
  assert.equal(await build(), '0 500500\n');
  writeFiles(project, {
    'src/second.js': "import { ask } from './lib.js';\nglobalThis.early = ask({ plus: () => 7 }, 1);",
  });
  assert.equal(await build(), '7 500500\n');
});

test("the short-lived objects of a package's class go, until that is patched", async () => {
  const project = writeFiles(path.join(root, 'objects'), {
    'package.json': { type: 'module' },
    'node_modules/kit/package.json': FILES['node_modules/kit/package.json'],
    'node_modules/kit/index.js': `export class Vec {
  constructor(x) { this.x = x; }
  plus(other) { return new Vec(this.x + other.x); }
  times(n) { return new Vec(this.x * n); }
}`,
    'src/patch.js': 'export const patch = (each) => void (Object.getPrototypeOf(each).times = () => each);',
    'src/main.js': `import { Vec } from 'kit';
import { patch } from './patch.js';
/** @assume plainData */
function walk(steps) {
  let at = new Vec(0);
  for (let i = 0; i < steps; i++) at = at.plus(new Vec(i).times(2));
  return at.x;
}
const before = walk(1000);
patch(new Vec(1));
console.log(\`\${before} \${walk(3)}\`);`,
  });
  const file = await buildWithProfile(project);
  assert.equal(node(project, file), '999000 3\n');
  assert.match(fs.readFileSync(file, 'utf8'), /atX = .* \+ i \* 2/);
});

test("webpack's cache on disk and Rollup's cache see an edit of a callee", async () => {
  const copy = path.join(root, 'edited');
  fs.cpSync(folder, copy, { recursive: true });
  const entry = path.join(copy, 'src/main.js');
  const kit = { name: 'kit', resolveId: (id) => (id === 'kit' ? path.join(copy, 'node_modules/kit/index.js') : null) };
  const options = { ...OPTIONS, profile: path.join(copy, 'inline.profile.json') };
  let cache;
  const results = new Set();
  for (const [name, from, to] of [
    ['src/main.js', '', ''],
    ['src/lib/steps.js', 'n * 3', 'n * 5'],
    ['src/lib/counter.js', 'count = 0;\n', 'count = 7;\n\n'],
    ['src/lib/counter.js', '+= by', '-= by'],
    ['src/lib/ids.js', '++last', '--last'],
  ]) {
    writeFiles(copy, { [name]: fs.readFileSync(path.join(copy, name), 'utf8').replace(from, to) });
    const { rollup } = await import('rollup');
    const bundle = await rollup({ input: entry, cache, plugins: [pluginsFor('rollup', options), kit] });
    ({ cache } = bundle);
    await bundle.write({ file: path.join(copy, 'dist/rollup.js') });
    await runWebpack({
      mode: 'production',
      context: copy,
      entry,
      cache: { type: 'filesystem', cacheDirectory: path.join(copy, '.cache') },
      plugins: pluginsFor('webpack', options),
      output: { path: path.join(copy, 'dist'), filename: 'webpack.js' },
    });
    const expected = node(copy, entry);
    results.add(expected);
    assert.deepEqual([node(copy, 'dist/rollup.js'), node(copy, 'dist/webpack.js')], [expected, expected]);
  }
  assert.equal(results.size, 5);
});
