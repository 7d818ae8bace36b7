// The apps in examples/, each with the packed package installed.
const { spawn } = require('node:child_process');
const events = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { temporaryFolders, writeFiles } = require('../support/folders');
const { copyTracked, ENV, ROOT, run } = require('./shell');

/** Call at the top of a file. Gives a function that installs a copy of an app before the tests of its block. */
function packedApps() {
  const makeFolder = temporaryFolders();
  const running = [];
  let work;
  beforeAll(() => {
    work = makeFolder();
    fs.copyFileSync(process.env.PACKED_PRESET, path.join(work, 'babel-preset-inline.tgz'));
  });
  afterEach(() => Promise.all(running.splice(0).map((stop) => stop())));

  return function useApp(name) {
    const at = (...file) => path.join(work, name, ...file);
    /** With the app's own commands, its Node among them, and a place of its own for caches, which outlive a build of the plugins. */
    const env = () => ({
      ...ENV,
      PATH: at('node_modules/.bin') + path.delimiter + ENV.PATH,
      TMPDIR: at('node_modules/.tmp'),
    });
    const app = {
      at,
      run: (...command) => run({ cwd: at(), env: { ...ENV, TMPDIR: env().TMPDIR } }, ...command),
      /** Runs a command line, and gives all that it prints. */
      sh: (line) => run({ cwd: at(), env: env() }, 'sh', '-c', `${line} 2>&1`),
      /** Starts one that goes on until the test ends. Gives a function that returns what it has printed. */
      start(line) {
        const child = spawn('sh', ['-c', `exec ${line} 2>&1`], { cwd: at(), env: env(), detached: true });
        let printed = '';
        child.stdout.on('data', (chunk) => (printed += chunk));
        const closed = events.once(child, 'close');
        running.push(() => (child.exitCode === null && process.kill(-Number(child.pid), 'SIGKILL'), closed));
        return () => printed;
      },
      /** The names that explain finds inlined, under the app's own config. */
      explained(...files) {
        const report = JSON.parse(app.run('npx', 'babel-inline', 'explain', '--json', '--check', ...files));
        return report.files
          .flatMap((file) => file.items)
          .filter((item) => item.inlined.length > 0)
          .map((item) => item.name);
      },
      read: (file) => fs.readFileSync(at(file), 'utf8'),
      write: (files) => writeFiles(at(), files),
      edit: (file, from, to) => app.write({ [file]: app.read(file).replace(from, to) }),
      /** Puts the app's own files back as they are in the repository. */
      restore() {
        fs.rmSync(at('src'), { recursive: true });
        copyTracked(path.join(ROOT, 'examples', name, 'src'), at('src'));
      },
    };
    beforeAll(() => {
      copyTracked(path.join(ROOT, 'examples', name), at());
      // Naming the tarball has npm read it afresh. Everything else comes as the lock file has it.
      run(at(), 'npm', 'install', '--save-dev', '../babel-preset-inline.tgz');
      fs.mkdirSync(env().TMPDIR);
    });
    return app;
  };
}

/** Gives what `read` returns once that matches, or at last. `nudge` repeats an edit: no host says when it watches. */
async function settled(read, pattern, nudge = () => {}) {
  let text;
  for (let round = 0, deadline = Date.now() + 90_000; Date.now() < deadline; round++) {
    if (round % 20 === 0) nudge();
    text = await Promise.resolve().then(read).catch(String);
    if (pattern.test(text)) break;
    await sleep(200);
  }
  return text;
}

/** A port on this machine that nothing listens on. */
async function freePort() {
  const server = require('node:net').createServer().listen(0, '127.0.0.1');
  await events.once(server, 'listening');
  const { port } = server.address();
  await events.once(server.close(), 'close');
  return port;
}

const fetchText = async (port, route) => (await fetch(`http://127.0.0.1:${port}${route}`)).text();

/** The lines with which an adapter ended a build, without the host's prefix and the advice. */
const summariesIn = (printed) => printed.match(/\d+ calls? inlined .* bytes|Nothing inlined/g) ?? [];

module.exports = { fetchText, freePort, packedApps, settled, summariesIn };
