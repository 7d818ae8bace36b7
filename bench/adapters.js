// What an adapter adds to a build of 2,000 modules with nothing to inline.
// Usage: node bench/adapters.js [--json]
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { median, pairedRatio } = require('./harness/statistics');

const MODULES = 2000;
const ROUNDS = 20;

const BUILDS = {
  vite: async (root, plugins) =>
    (await import('vite')).build({
      root,
      plugins,
      configFile: false,
      logLevel: 'silent',
      build: { rolldownOptions: { input: path.join(root, 'main.ts') } },
    }),
  esbuild: (root, plugins) =>
    require('esbuild').build({
      absWorkingDir: root,
      plugins,
      entryPoints: ['main.ts'],
      outdir: 'dist',
      bundle: true,
      minify: true,
    }),
};

/** Each module imports the two below it in a tree, and a shared helper. */
function moduleText(id) {
  const children = [2 * id + 1, 2 * id + 2].filter((child) => child < MODULES);
  return `${children.map((child) => `import { render${child} } from '../group${child % 20}/view${child}';\n`).join('')}import { label } from '../label';

interface Row {
  key: string;
  value: number;
}

function summarise(rows: Row[]) {
  const groups = new Map<string, { count: number; total: number }>();
  for (const row of rows) {
    if (row.value > ${id}) continue;
    const group = groups.get(row.key) ?? { count: 0, total: 0 };
    group.count += 1;
    group.total += row.value;
    groups.set(row.key, group);
  }
  return groups;
}

export function render${id}(rows: Row[]): string {
  const lines = [...summarise(rows)]
    .sort(([, left], [, right]) => right.total - left.total)
    .map(([key, { count, total }]) => label(key, total / count));
  return [...lines, ${children.map((child) => `render${child}(rows)`).join(', ')}].join('\\n');
}
`;
}

function generate(root) {
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  write('package.json', '{}');
  write('label.ts', 'export const label = (key: string, value: number) => `${key}: ${value.toFixed(2)}`;');
  write('main.ts', "import { render0 } from './group0/view0';\nconsole.log(render0([]));");
  for (let id = 0; id < MODULES; id++) write(`group${id % 20}/view${id}.ts`, moduleText(id));
}

/** A whole process, as a user would wait for it. */
function timed(...args) {
  const start = performance.now();
  execFileSync(process.execPath, [__filename, '--build', ...args]);
  return performance.now() - start;
}

function measure(bundler, root) {
  const times = { bare: [], idle: [], ours: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const variants = Object.keys(times);
    for (const variant of round % 2 ? variants.reverse() : variants) times[variant].push(timed(bundler, root, variant));
  }
  const over = (list) => Number(pairedRatio(list, times.bare).toFixed(2));
  return { bundler, bareMs: Math.round(median(times.bare)), ratio: over(times.ours), idleRatio: over(times.idle) };
}

/** The least that any plugin costs which is asked about each file. */
const IDLE = {
  vite: { name: 'idle', transform() {} },
  esbuild: { name: 'idle', setup: (build) => build.onLoad({ filter: /\.ts$/ }, () => undefined) },
};

const [mode, bundler, root, variant] = process.argv.slice(2);
if (mode === '--build') {
  const ours = () => [require(`../packages/preset/dist/${bundler}`).inline()];
  void BUILDS[bundler](root, variant === 'ours' ? ours() : variant === 'idle' ? [IDLE[bundler]] : []);
} else {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-adapters-')));
  try {
    generate(folder);
    const results = Object.keys(BUILDS).map((name) => measure(name, folder));
    if (mode === '--json') console.log(JSON.stringify({ modules: MODULES, rounds: ROUNDS, results }, null, 2));
    else console.table(results);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
