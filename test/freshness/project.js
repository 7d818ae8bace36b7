// A throw-away project whose main.js prints `scale(2)`, inlined from lib/scale.js.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const checkout = path.join(__dirname, '..', '..');
const fromCheckout = require('node:module').createRequire(path.join(checkout, 'package.json'));

const PRESET = fromCheckout.resolve('babel-preset-inline');
const SOURCES = ['lib/*.js'];
/** Values of BABEL_INLINE for runs that share a cache. */
const MODES = ['on', 'off', 'on'];

function createProject(t, files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'freshness-')));
  const project = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => (fs.existsSync(project.path(name)) ? fs.readFileSync(project.path(name), 'utf8') : ''),
    write(name, text) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
      fs.writeFileSync(project.path(name), text);
    },
    setFactor: (factor) => project.write('lib/scale.js', `/* @inline */ export const scale = (n) => n * ${factor};\n`),
    /** Watchers are closed before their files go. */
    closers: [],
  };
  t.after(async () => {
    for (const close of project.closers) await close();
    fs.rmSync(root, { recursive: true, force: true });
  });

  project.setFactor(111);
  project.write('package.json', '{}');
  project.write('src/main.js', "import { scale } from '../lib/scale.js';\nconsole.log(scale(process.pid));\n");
  project.write('babel.config.json', JSON.stringify({ presets: [[PRESET, { sources: SOURCES }]] }));
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project;
}

const inlined = (factor) => new RegExp(`process\\.pid \\* ${factor}`);

/** Waits for `read()` to match. `nudge` repeats the edit, since no host says when it has begun to watch a file. */
async function eventually(read, pattern, nudge = () => {}) {
  const deadline = Date.now() + 60_000;
  for (let round = 0; Date.now() < deadline && !pattern.test(await read()); round++) {
    if (round % 20 === 0) nudge();
    await sleep(100);
  }
  assert.match(await read(), pattern);
}

module.exports = { MODES, PRESET, SOURCES, createProject, eventually, fromCheckout, inlined };
