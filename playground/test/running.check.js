const http = require('node:http');
const events = require('node:events');
const { usePlayground } = require('./use-playground');

const open = usePlayground();

async function run(code, options) {
  const playground = await open(options);
  await playground.enter(code);
  return { ...(await playground.run()), playground };
}

test('both versions run', async () => {
  const { verdict, source, output } = await run(`
    import loops, { sum as total } from 'babel-preset-inline/runtime';
    import * as all from 'babel-preset-inline/runtime';
    export const list = loops.map([1, 2], (n) => n * 2);
    export default function () {}
    export { total };
    console.log(total(list), all.count(list), new Map([[-0, { list }]]), Math.random() < 1);`);
  expect(verdict).toMatch(/^Both log the same line/);
  expect([source, output]).toEqual(Array(2).fill(['6 2 Map (1) {0 => { list: [ 2, 4 ] }} true']));
});

test('Run waits for top-level await, timers and non-blocking loops', async () => {
  const { source, output } = await run(`
    const busy = () => { for (const end = Date.now() + 6; Date.now() < end; ); };
    console.log(await Promise.resolve('first'));
    const late = async () => console.log((await nofn.async.map(Array(8), busy)).length);
    setTimeout(late, 20);
    clearInterval(setInterval(() => console.log('never'), 1));`);
  expect([source, output]).toEqual(Array(2).fill(['first', '8']));
});

test.each([
  ['a digest', "await crypto.subtle.digest('SHA-256', new Uint8Array(3e7))"],
  ['a body', "await new Response(new Blob(['text'])).text()"],
  ['a task', 'await scheduler.postTask(() => {}, { delay: 300 })'],
  ['frames', 'for (let i = 0; i < 15; i++) await new Promise(requestAnimationFrame)'],
  ['an event', 'await new Promise((onload) => Object.assign(new FileReader(), { onload }).readAsText(new Blob([])))'],
])('Run waits for an async function that nobody awaits, and that awaits %s', async (_, awaiting) => {
  const { source, output } = await run(`(async () => { ${awaiting}; console.log('after'); })();`);
  expect([source, output]).toEqual([['after'], ['after']]);
});

test('the console formats, counts, groups and times', async () => {
  const { verdict, source, playground } = await run(`
    console.log('%s is %d%% of %o%c, or %i and %f %s', 'a', '50', 'b', 'color: red', 1.5, '1.5px');
    console.log('100%% %s');
    console.group('outer');
    console.count(); console.count('x'); console.count(); console.countReset(); console.count();
    console.groupEnd();
    console.assert(false, '%s!', 'no');
    console.time('work');
    await new Promise((resolve) => setTimeout(resolve, crypto.getRandomValues(new Uint8Array(1))[0] / 4));
    console.timeLog('work', 'so far'); console.timeEnd('work'); console.timeEnd('work');`);
  expect(source).toEqual([
    "a is 50% of 'b', or 1 and 1.5 %s",
    '100%% %s',
    ...['outer', '  default: 1', '  x: 1', '  default: 2', '  default: 1'],
    'Assertion failed: no!',
    expect.stringMatching(/^work: \d+\.\d ms so far$/),
    expect.stringMatching(/^work: \d+\.\d ms$/),
    "Timer 'work' does not exist",
  ]);
  expect(verdict).toMatch(/^Both log the same/);
  expect(await playground.page.locator('.differs').count()).toBe(0);
});

test('Stop ends a run and keeps its logs, and the button keeps the focus', async () => {
  const playground = await open();
  const { page } = playground;
  await playground.enter(
    "console.log('started'); setTimeout(() => { new BroadcastChannel('run').postMessage(''); for (;;); }, 200);",
  );
  await page.evaluate(
    () => void (window.started = new Promise((resolve) => (new BroadcastChannel('run').onmessage = () => resolve()))),
  );
  await page.press('#run', 'Enter');
  expect(await playground.focused()).toBe('Stop');
  await page.evaluate(() => window.started);
  await page.keyboard.press('Enter');
  expect(await page.textContent('.verdict')).toBe('You stopped the run.');
  expect([await page.textContent('.log pre'), await playground.focused()]).toEqual(['started', 'Run']);
});

test('an edit ends the run, and Run works at once', async () => {
  const playground = await open();
  await playground.enter('for (;;);');
  const [worker] = await Promise.all([playground.page.waitForEvent('worker'), playground.page.click('#run')]);
  const closed = worker.waitForEvent('close');
  await playground.paste("console.log('next');");
  expect(await playground.page.textContent('#run')).toBe('Run');
  expect((await playground.run()).output).toEqual(['next']);
  await closed;
});

test('a throw is shown in sight, with its line in the source and in the output', async () => {
  const playground = await open();
  const { page } = playground;
  await playground.choose('#language', 'TypeScript');
  await playground.enter(`interface Point {
      x: number;
    }

    /** @inline */
    const read = (point: Point) => point.x;
    for (let i = 0; i < 300; i++) console.log(i);
    console.log(read(globalThis.missing));
    export {};`);
  await playground.run();
  const [thrown, panel] = await Promise.all(
    ['.thrown >> nth=0', '#results'].map((id) => page.locator(id).boundingBox()),
  );
  expect(thrown.y + thrown.height).toBeLessThan(panel.y + panel.height);
  expect(await page.innerText('.thrown')).toMatch(/^The source throws on line 6: TypeError: Cannot read/);
  await page.click('.thrown button >> nth=1');
  expect(await playground.selection()).toBe('console.log(globalThis.missing.x);');

  await playground.enter("\n\nsetTimeout(() => {\n  throw 'no error object';\n});");
  await playground.run();
  expect(await page.innerText('.thrown')).toBe('The source throws on line 4: no error object');
});

test('an endless loop is stopped, and the page lives on', async () => {
  const { verdict, source, playground } = await run('for (let i = 0; ; i++) console.log(i);');
  expect(verdict).toContain('The source was stopped after 5 seconds');
  expect(source).toHaveLength(200);
  await playground.enter('console.log(Math.random());');
  expect((await playground.run()).verdict).toMatch(/^Both log the same line/);
});

test('what cannot be run gets a message', async () => {
  const { verdict, playground } = await run('console.log(1 +);');
  expect(verdict).toBe('Nothing was run.');
  expect(await playground.page.textContent('#results')).toContain('Syntax error');

  await playground.enter("import { chunk } from 'lodash';\nconsole.log(chunk);");
  await playground.run();
  expect(await playground.page.textContent('#results')).toContain("Run cannot import 'lodash'");

  await playground.enter("await import('lodash');");
  expect((await playground.run()).source).toEqual([expect.stringContaining("Run cannot import 'lodash'")]);
});

test('errors are compared by kind', async () => {
  const { verdict, source, output, playground } = await run(
    '/** @inline */ const call = (action) => action();\nexport let missing = 1; missing++; call(missing);',
  );
  expect(verdict).toContain('Both log the same, and throw TypeError');
  expect(source).not.toEqual(output);

  await playground.enter('Promise.reject(new RangeError("unhandled"));');
  expect((await playground.run()).output).toEqual(['Uncaught RangeError: unhandled']);
  await playground.enter('setTimeout(() => { throw 7; });');
  expect((await playground.run()).output).toEqual(['Uncaught 7']);
});

test('a difference is found at the end of a flood of logs', async () => {
  const { verdict, source, playground } = await run(`
    /** @inline */ const read = (point) => point.x;
    export const twice = (point) => read(point) + read(point);
    for (let i = 0; i < 50000; i++) console.log(i);
    let reads = 0;
    console.log(twice({ get x() { return ++reads; } }));`);
  expect(verdict).toMatch(/^Both log the same 50,001 lines/);
  expect(source.slice(199)).toEqual(['199', 'and 49,801 more lines, compared too']);
  await playground.flip('plainData');
  expect((await playground.run()).verdict).toContain('The two versions differ');
});

test('a program that disagrees with itself is not held against the preset', async () => {
  expect((await run('console.log(crypto.randomUUID());')).verdict).toContain('logs something else each time');
});

test('HTML in code, messages and logs stays text', async () => {
  const html = '<img id="made">';
  const { source, playground } = await run(`
    /** @inline */ function marked() { '${html}'; }
    marked();
    console.log('${html}');
    throw new Error('${html}');`);
  expect(source).toEqual([html, `Uncaught Error: ${html}`]);
  expect(await playground.hover('marked')).toContain(html);
  expect(await playground.page.locator('#made').count()).toBe(0);
  await playground.enter(`${html} (`);
  expect(await playground.problem()).toContain(html);
  expect(await playground.page.locator('#made').count()).toBe(0);
});

test('a program cannot reach another origin', async () => {
  const requests = [];
  const other = http.createServer((request, response) => response.end(void requests.push(request.url)));
  await events.once(other.listen(0, '127.0.0.1'), 'listening');
  try {
    const url = `http://127.0.0.1:${other.address().port}/`;
    const { source } = await run(`await fetch('${url}', { mode: 'no-cors' });`, {
      expectedErrors: /Content Security Policy/,
    });
    expect([source, requests]).toEqual([['Uncaught TypeError: Failed to fetch'], []]);
  } finally {
    other.close();
  }
});

test('once it has loaded, the page works offline', async () => {
  const playground = await open({ offline: false });
  await playground.page.context().setOffline(true);
  await playground.choose('#example', 'TypeScript');
  expect((await playground.run()).output).toEqual(['42.195 km']);
});
