// Chromium's own DevTools set a breakpoint in a helper that is inlined, and the page stops there.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { launchChromium } = require('../../playground/test/chromium');
const { freePort } = require('../installed/apps');
const { writeFiles } = require('../support/folders');
const { pluginsFor } = require('./hosts');

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-breakpoints-')));
after(() => fs.rmSync(root, { recursive: true }));
writeFiles(root, {
  'index.html': '<script type="module" src="./main.ts"></script>',
  'vec.ts': `/** @inline */
    export function grow(box: { size: number; sizes: number[] }, by: number): number {
      if (box.size < 0) throw new RangeError('negative');
      box.sizes.push(box.size * by);
      return box.size;
    }`,
  'main.ts': `import { grow } from './vec';
    globalThis.run = (box = { size: 2, sizes: [] }) => {
      grow(box, 3);
      return box.sizes[0];
    };`,
});

/** Runs in the page of DevTools. `pause` is then settled with the place that they show. */
async function setBreakpoint({ name, line }) {
  const [SDK, { Workspace }, { BreakpointManager }, { DebuggerWorkspaceBinding }] = await Promise.all(
    ['core/sdk/sdk', 'models/workspace/workspace', 'models/breakpoints/breakpoints', 'models/bindings/bindings'].map(
      (file) => import(`./${file}.js`),
    ),
  );
  const until = async (read) => {
    for (;;) {
      const found = await Promise.resolve()
        .then(read)
        .catch(() => undefined);
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  };
  const file = await until(() =>
    Workspace.WorkspaceImpl.instance()
      .uiSourceCodes()
      .find((each) => each.url().endsWith(name) && each.contentType().isFromSourceMap()),
  );
  const manager = BreakpointManager.BreakpointManager.instance();
  const breakpoint = await manager.setBreakpoint(file, line - 1, undefined, '', true, false, 'USER_ACTION');
  await until(() => breakpoint.bound());
  const model = SDK.TargetManager.TargetManager.instance().primaryPageTarget().model(SDK.DebuggerModel.DebuggerModel);
  globalThis.pause = until(() => model.debuggerPausedDetails()).then(async ({ callFrames: [frame] }) => {
    const binding = DebuggerWorkspaceBinding.DebuggerWorkspaceBinding.instance();
    const { uiSourceCode, lineNumber } = await binding.rawLocationToUILocation(frame.location());
    model.resume();
    return `${uiSourceCode.name()}:${lineNumber + 1}`;
  });
}

const SERVERS = {
  'the development server': async (vite, config) => (await vite.createServer(config)).listen(),
  'a build': async (vite, config) => (await vite.build(config), vite.preview(config)),
};

for (const [name, serve] of Object.entries(SERVERS)) {
  test(`a breakpoint in an inlined helper is hit, in ${name} of Vite`, { timeout: 90_000 }, async (context) => {
    const [port, debugPort] = [await freePort(), await freePort()];
    const address = { host: '127.0.0.1', port };
    const server = await serve(await import('vite'), {
      root,
      configFile: false,
      logLevel: 'error',
      plugins: pluginsFor('vite', {}),
      server: address,
      preview: address,
      build: { sourcemap: true },
    });
    context.after(() => server.close());
    const debugging = `127.0.0.1:${debugPort}`;
    const browser = await launchChromium([
      `--remote-debugging-port=${debugPort}`,
      `--remote-allow-origins=http://${debugging}`,
    ]);
    context.after(() => browser.close());

    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}/`);
    assert.match(await page.evaluate('String(run)'), /\* ?3/, 'the call is inlined');
    const session = await page.context().newCDPSession(page);
    const { targetInfo } = await session.send('Target.getTargetInfo');
    const devTools = await browser.newPage();
    await devTools.goto(
      `http://${debugging}/devtools/inspector.html?ws=${debugging}/devtools/page/${targetInfo.targetId}`,
    );
    await devTools.evaluate(setBreakpoint, { name: '/vec.ts', line: 4 });

    assert.equal(await page.evaluate('run()'), 6);
    assert.equal(await devTools.evaluate('pause'), 'vec.ts:4');
  });
}
