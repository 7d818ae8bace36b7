// Strips types with the real tsc, and says what it finds wrong with the syntax and the names.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

// The launcher in the `typescript` package takes ten times as long as the compiler does.
const NATIVE = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
const TSC = path.join(path.dirname(NATIVE), 'lib', 'tsc');

const compilerOptions = {
  target: 'esnext',
  module: 'commonjs',
  moduleDetection: 'force',
  jsx: 'react',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  strict: false,
  noLib: true,
  types: [],
  outDir: 'out',
};

// All that the checker cannot do without. The real library takes longer to load than a program does to check.
const LIBRARY = 'Array<T> Boolean CallableFunction Function IArguments NewableFunction Number Object RegExp String'
  .split(' ')
  .map((name) => `interface ${name} {}`)
  .join('\n');

const SURROUNDINGS = {
  'tsconfig.json': JSON.stringify({ compilerOptions }),
  'library.d.ts': LIBRARY,
  'clock.ts': 'export class Clock {}',
};

// Codes under 2000 are about syntax, but for these.
const ABOUT_TYPES = new Set([1117, 1166, 1238, 1239, 1240, 1241, 1345, 1360]);
// A name that is missing, declared twice or of the wrong kind, or overloads with no body.
const ABOUT_NAMES = new Set([2300, 2304, 2391, 2451, 2503, 2552, 2567, 2693, 2694, 2702, 2749]);

function problemsIn(report, file) {
  const lines = [...report.matchAll(/^(.+)\(\d+,\d+\): error TS(\d+): (.*?)(?: Did you mean .*)?$/gm)];
  const all = lines.filter((line) => line[1] === file).map(([, , code, text]) => ({ code: Number(code), text }));
  return {
    syntax: all
      .filter(({ code }) => code < 2000 && !ABOUT_TYPES.has(code))
      .map(({ code, text }) => `TS${code}: ${text}`),
    names: all.filter(({ code }) => ABOUT_NAMES.has(code)).map(({ text }) => text),
  };
}

/** Gives `{ code, syntax, names }` for each of `sources`, from one run. */
function strip(sources, extension) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'inline-tsc-'));
  try {
    const files = sources.map((source, at) => [`${at}.${extension}`, source]);
    for (const [name, text] of [...Object.entries(SURROUNDINGS), ...files]) {
      fs.writeFileSync(path.join(folder, name), text);
    }
    const run = spawnSync(TSC, ['--pretty', 'false', '--singleThreaded'], { cwd: folder, encoding: 'utf8' });
    if (run.error) throw run.error;
    if (run.stderr) return sources.map(() => ({ syntax: [`tsc crashed: ${run.stderr.split('\n')[0]}`], names: [] }));
    return files.map(([name], at) => ({
      code: fs.readFileSync(path.join(folder, 'out', `${at}.js`), 'utf8'),
      ...problemsIn(run.stdout, name),
    }));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { strip };
