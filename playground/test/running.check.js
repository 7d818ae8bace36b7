const http = require('node:http');
const events = require('node:events');
const { usePlayground } = require('./use-playground');

const open = usePlayground();

async function run(code, options) {
  const playground = await open(options);
  await playground.enter(code);
  return { ...(await playground.run()), playground };
}

test('both versions run, with their timings', async () => {
  const { verdict, source, output, playground } = await run(`
    import loops, { sum as total } from 'babel-preset-inline/runtime';
    import * as all from 'babel-preset-inline/runtime';
    export const list = loops.map([1, 2], (n) => n * 2);
    export default function () {}
    export { total };
    console.log(total(list), all.count(list), new Map([[-0, { list }]]), Math.random() < 1);`);
  expect(verdict).toMatch(/^Both log the same line/);
  expect([source, output]).toEqual(Array(2).fill(['6 2 Map (1) {0 => { list: [ 2, 4 ] }} true']));
  const time = expect.stringMatching(/^\d+\.\d ms$/);
  expect(await playground.page.locator('.time').allTextContents()).toEqual([time, time]);
  expect(await playground.page.textContent('#results')).toContain('not Hermes');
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
