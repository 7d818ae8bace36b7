// Build time across files: 2,000 importers over 200 sources, against bare Babel on the output.
// Also how the time grows with the number of files behind a barrel that they all import.
// Usage: node bench/cross-file.js [--json] [--rounds 5]
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const SOURCES = 200;
const IMPORTERS = 2000;
const CYCLE_SIZES = [SOURCES, SOURCES * 10];

/** Each importer takes three functions and a constant from three sources: by their paths, or through one barrel. */
const LAYOUTS = { direct: (id) => `../lib/group${id % 10}/source${id}.js`, barrel: () => '../lib/index.js' };

const sourceText = (id) => `
const STEP = ${id + 2};
export const LIMIT_${id} = STEP * 100;
export const weights${id} = [1, 2, 3];

/* @inline */
export const scale${id} = (value) => value * STEP;

/* @inline */
export function clamp${id}(value, low) {
  if (value < low) return low;
  return value > LIMIT_${id} ? LIMIT_${id} : value;
}

/* @inline */
export function weigh${id}(row) {
  return row.value * weights${id}[row.kind];
}
`;

function importerText(id, specifierOf) {
  const [a, b, c] = [id, id * 7 + 1, id * 13 + 2].map((n) => n % SOURCES);
  return `
import { scale${a}, LIMIT_${a} } from '${specifierOf(a)}';
import { clamp${b} } from '${specifierOf(b)}';
import { weigh${c} } from '${specifierOf(c)}';

export function summarise(rows, floor) {
  const groups = new Map();
  for (const row of rows) {
    if (row.value > LIMIT_${a}) continue;
    const weight = clamp${b}(weigh${c}(row), floor);
    const group = groups.get(row.key) ?? { count: 0, total: 0 };
    group.count += 1;
    group.total += scale${a}(weight);
    groups.set(row.key, group);
  }
  return groups;
}

export function render(groups) {
  return [...groups]
    .sort(([, left], [, right]) => right.total - left.total)
    .map(([key, { count, total }]) => \`\${key}: \${(total / count).toFixed(${id % 4})}\`)
    .join('\\n');
}
`;
}

const barrelText = (ids) => ids.map((id) => `export * from '${LAYOUTS.direct(id)}';\n`).join('');

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function generate(root, specifierOf) {
  const ids = Array.from({ length: SOURCES }, (_, id) => id);
  write(path.join(root, 'package.json'), '{}');
  for (const id of ids) write(path.join(root, 'lib', LAYOUTS.direct(id)), sourceText(id));
  write(path.join(root, 'lib', 'index.js'), barrelText(ids));
  for (let id = 0; id < IMPORTERS; id++) write(path.join(root, 'app', `${id}.js`), importerText(id, specifierOf));
}

/** Each file is a source and an importer at once: it takes from the barrel that exports it, so all are on one cycle. */
function generateCycle(root, files) {
  const ids = Array.from({ length: files }, (_, id) => id);
  write(path.join(root, 'package.json'), '{}');
  for (const id of ids) {
    const [a, b] = [(id + 1) % files, (id + 7) % files];
    const importer = `
import { clamp${a}, weigh${b} } from '../index.js';

export function total${id}(rows, floor) {
  let total = 0;
  for (const row of rows) total += clamp${a}(weigh${b}(row), floor);
  return total;
}
`;
    write(path.join(root, 'lib', LAYOUTS.direct(id)), importer + sourceText(id));
  }
  write(path.join(root, 'lib', 'index.js'), barrelText(ids));
}

/** One cold build of every source and importer, in a process of its own. Loading Babel counts; writing does not. */
function build(root, outDir) {
  const start = performance.now();
  const babel = require('@babel/core');
  const presets = outDir ? [[require.resolve('..'), { sources: ['lib/**/*.js'] }]] : [];
  const options = { cwd: root, configFile: false, babelrc: false, presets };
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.js'));
  const outputs = names.map((name) => babel.transformFileSync(path.join(root, name), options).code);
  const milliseconds = performance.now() - start;

  if (outDir) {
    // The files on a cycle also define these names, so only calls count there.
    const notInlined = (name) =>
      name.startsWith('app') ? /(scale|clamp|weigh|LIMIT_)\d/ : /(?<!function )(clamp|weigh)\d+\(/;
    const left = outputs.find((code, i) => notInlined(names[i]).test(code));
    if (left) throw new Error(`Not everything was inlined:\n${left}`);
    names.forEach((name, i) => write(path.join(outDir, name), outputs[i]));
  }
  return milliseconds;
}

const timed = (...args) => Number(execFileSync(process.execPath, [__filename, '--build', ...args]));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function inTemporaryFolder(work) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-cross-file-')));
  try {
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function measure(layout, rounds) {
  return inTemporaryFolder((folder) => {
    const [input, output] = [path.join(folder, 'input'), path.join(folder, 'output')];
    generate(input, LAYOUTS[layout]);
    const pairs = Array.from({ length: rounds }, () => ({ ours: timed(input, output), bare: timed(output) }));
    return {
      layout,
      oursMs: Math.round(median(pairs.map(({ ours }) => ours))),
      bareMs: Math.round(median(pairs.map(({ bare }) => bare))),
      ratio: Number(median(pairs.map(({ ours, bare }) => ours / bare)).toFixed(2)),
    };
  });
}

function measureCycle(rounds) {
  return inTemporaryFolder((folder) => {
    const inputs = CYCLE_SIZES.map((files) => path.join(folder, `${files}`));
    inputs.forEach((input, i) => generateCycle(input, CYCLE_SIZES[i]));
    const pairs = Array.from({ length: rounds }, () => inputs.map((input) => timed(input, `${input}-output`)));
    return {
      fewFiles: CYCLE_SIZES[0],
      manyFiles: CYCLE_SIZES[1],
      fewMs: Math.round(median(pairs.map(([few]) => few))),
      manyMs: Math.round(median(pairs.map(([, many]) => many))),
      ratio: Number(median(pairs.map(([few, many]) => many / few)).toFixed(2)),
    };
  });
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'boolean' }, rounds: { type: 'string', default: '5' }, build: { type: 'boolean' } },
});
const rounds = Number(values.rounds);

if (values.build) console.log(build(...positionals));
else if (!Number.isInteger(rounds) || rounds < 1) {
  console.error(`--rounds takes a whole number above zero, not "${values.rounds}".`);
  process.exitCode = 2;
} else {
  const results = Object.keys(LAYOUTS).map((layout) => measure(layout, rounds));
  const cycle = measureCycle(rounds);
  const report = { importers: IMPORTERS, sources: SOURCES, rounds, node: process.version, results, cycle };
  if (values.json) console.log(JSON.stringify(report, null, 2));
  else {
    console.log(`${IMPORTERS} importers over ${SOURCES} sources, median of ${rounds}`);
    console.table(results);
    console.log('Files behind a barrel on an import cycle');
    console.table([cycle]);
  }
}
