// Usage: run.mjs HOST PACKAGE newest|oldest|older. Builds each project plain and with us, runs both, and prints what came of it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runInThisContext } from 'node:vm';
import { HOSTS } from './hosts.mjs';
import { FOR_ESBUILD, FOR_ROLLUP } from './projects.mjs';

const [host, name, age] = process.argv.slice(2);
const { adapter, build } = HOSTS[host];
const { inline } = createRequire(import.meta.url)(`babel-preset-inline/${adapter}`);
globalThis.eight = 8;

async function observe(project, root, ours) {
  const [logs, warnings] = [[], []];
  globalThis.log = (...values) => logs.push(values.join(' '));
  const { code, hasRun } = await build(name, {
    root,
    main: Object.keys(project.files).find((file) => file.startsWith('main.')),
    define: project.define,
    plugins: project.plugins(ours, host).filter(Boolean),
    warn: (message) => warnings.push(...(/\[[A-Z]+_[A-Z_]+\]/.exec(message) ?? [])),
  });
  if (!hasRun) runInThisContext(`(() => {${code}\n})()`);
  return { logs, warnings, isInlined: !/half\)?\(/.test(code) };
}

const results = {};
for (const [title, project] of Object.entries(/esbuild|bun/.test(host) ? FOR_ESBUILD : FOR_ROLLUP)) {
  if (project.ages?.includes(age) === false || project.hosts?.includes(host) === false) continue;
  const root = fs.realpathSync(fs.mkdtempSync(path.resolve('project-')));
  for (const [file, text] of Object.entries(project.files)) fs.writeFileSync(path.join(root, file), text);
  const plain = await observe(project, root, undefined);
  results[title] = { plain: plain.logs, keepsCall: !!project.keepsCall, ...(await observe(project, root, inline())) };
  fs.rmSync(root, { recursive: true });
}
fs.writeFileSync('results.json', JSON.stringify(results));
process.exit();
