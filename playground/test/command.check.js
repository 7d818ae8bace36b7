const { spawn, spawnSync } = require('node:child_process');
const events = require('node:events');
const { readdirSync } = require('node:fs');
const path = require('node:path');

const COMMAND = path.join(__dirname, '..', 'tools');
const outDir = (name) => path.join(process.env.PLAYGROUND_SITE, name);

test('it serves the page at the address that it prints', async () => {
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, [COMMAND, '--out-dir', outDir('served')], { env });
  try {
    const [line] = await events.once(server.stdout, 'data');
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    expect(await (await fetch(url)).text()).toContain('<title>babel-preset-inline playground</title>');

    const second = spawnSync(process.execPath, [COMMAND, '--out-dir', outDir('second'), '--port', new URL(url).port], {
      env,
      timeout: 30_000,
    });
    expect([second.status, String(second.stderr)]).toEqual([1, expect.stringContaining('already in use')]);
  } finally {
    server.kill();
  }
});

test('--build-only writes the page and exits', () => {
  const { status } = spawnSync(process.execPath, [COMMAND, '--build-only', '--out-dir', outDir('built')]);
  expect(status).toBe(0);
  expect(readdirSync(outDir('built'))).toEqual(['compiler.js', 'docs', 'index.html', 'page.js', 'style.css']);
});
