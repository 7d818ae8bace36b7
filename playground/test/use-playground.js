const { serve } = require('../tools/serve');
const { launchChromium } = require('./chromium');
const { Playground } = require('./playground');

/** Gives a file's tests `open`. Any of them fails on an error in the page or its workers, or a request to elsewhere. */
function usePlayground() {
  const mishaps = [];
  let server, browser, shared;
  beforeAll(async () => {
    server = await serve(process.env.PLAYGROUND_SITE, 0);
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) if (context !== shared?.page.context()) await context.close();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join('\n'));
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  async function openNew({ fragment = '', before, expectedErrors, ...options } = {}) {
    const home = server.url + process.env.PLAYGROUND_PATH;
    const context = await browser.newContext({ viewport: { width: 1280, height: 1000 }, ...options });
    const page = await context.newPage();
    context.on('request', (request) => {
      const url = request.url();
      if (!url.startsWith(home) && !url.startsWith(`blob:${server.url}`)) mishaps.push(`A request for ${url}`);
    });
    page.on('pageerror', (error) => mishaps.push(error.stack));
    // The stand-ins for Node's modules report their use here.
    page.on('console', (message) => {
      if (message.type() === 'error' && !expectedErrors?.test(message.text())) mishaps.push(message.text());
    });
    await before?.(page);
    await page.goto(home + fragment);
    const playground = new Playground(page);
    await playground.compiled();
    return playground;
  }

  // Loading is the slow part, so tests with no options share a page. An empty link takes it back to the start.
  return async function open(options) {
    if (options) return openNew(options);
    if (shared) await shared.follow('');
    return (shared ??= await openNew());
  };
}

module.exports = { usePlayground };
