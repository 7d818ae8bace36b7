const { usePlayground } = require('./use-playground');

const open = usePlayground();

test('the caret shows the reason for a skip, and Escape hides it', async () => {
  const playground = await open();
  const { page } = playground;
  await playground.enter('/** @inline */ async function load() {}\nload();');
  await page.keyboard.press('Home');
  expect(await page.innerText('.cards')).toMatch(/kept.*is async/s);
  await page.keyboard.press('Escape');
  await page.locator('.cards').waitFor({ state: 'detached' });
});

test('each setting has help without a mouse, and each link leads to its place in the manual', async () => {
  const playground = await open({ hasTouch: true });
  const { page } = playground;
  await playground.choose('#example', 'A call that is kept');
  await playground.run();
  await page.tap('#help summary');
  const names = await page.$$eval('#settings [name]', (controls) => controls.map(({ name }) => name));
  expect(await page.locator('#help dt a:visible').allInnerTexts()).toEqual(names);

  const links = new Set(await page.$$eval('a', (all) => all.map(({ href }) => href)));
  expect([...links]).toContainEqual(expect.stringMatching(/docs\/skip-codes\.html#recursive$/));
  for (const link of links) {
    const response = await page.request.get(link);
    const id = new URL(link).hash.slice(1);
    expect([link, await response.text()]).toEqual([link, expect.stringContaining(id ? ` id="${id}"` : '<h1')]);
  }

  const [manual] = await Promise.all([page.waitForEvent('popup'), page.tap('#decisions a:text("ASYNC")')]);
  expect(await manual.innerText('#async + p')).toContain('is async');
  expect(await manual.$$eval('a', (all) => all.filter(({ href }) => /\.md\b/.test(href)).length)).toBe(0);
});

test('every stop of the Tab key has an outline', async () => {
  const playground = await open({});
  const { page } = playground;
  await playground.enter(
    '/** @inline */ async function f() {}\nfor (let i = 0; i < 99; i++) console.log(i);\nf().a.b;',
  );
  await playground.run();
  for (const summary of await page.locator('summary').all()) await summary.click();
  await page.focus('#example');
  const stops = [];
  for (;;) {
    await page.keyboard.press('Tab');
    const stop = await page.evaluate(async () => {
      const focused = document.activeElement;
      const editor = focused.closest('.cm-editor');
      // CodeMirror notes the focus a moment later.
      if (editor) await new Promise((resolve) => setTimeout(resolve, 100));
      const { outlineStyle } = editor ? getComputedStyle(editor, '::after') : getComputedStyle(focused);
      return focused !== document.body && `${outlineStyle} ${focused.ariaLabel ?? focused.tagName}`;
    });
    if (!stop) break;
    stops.push(stop);
  }
  expect(stops).toEqual(expect.arrayContaining(['solid Source', 'solid Output', 'solid PRE', 'solid A']));
  expect(stops.filter((stop) => !stop.startsWith('solid'))).toEqual([]);
});

test.each([
  ['', [], 'Type or paste some code'],
  ['log(1);', [], 'Put /** @inline */ before a helper or /** @flatten */ before its caller, or switch on auto.'],
  ['log(1);', ['auto'], /auto found no call worth inlining\..* before its caller\.$/],
  ['/** @inline */ export const twice = (n) => n * 2;', [], '“twice” is marked, but nothing here calls it.'],
  ['export const __INLINE__twice = (n) => n * 2;', [], 'is marked, but nothing here calls it.'],
  ['/** @flatten */ export const twice = (n) => n * 2;', [], 'The code under @flatten calls nothing'],
  ['/** @inline */ export const SIZE = 2;', [], 'Nothing here uses what @inline marks.'],
  ['/** @inline */ const one = () => 1; log(one());', ['functions'], 'The plugin functions is off.'],
  ['/** @inline */ const ONE = 1; log(ONE);', ['consts'], 'The plugin consts is off.'],
  ['nofn.map(list, log);', ['nofn'], 'The plugin nofn is off.'],
  ["import { f } from './f'; /** @flatten */ export const g = () => f();", [], 'The playground has only one file'],
  ['/** @inline */ async function* pages() {}\npages();', [], 'An async generator is never inlined.'],
])('the hint for `%s` with %j flipped', async (code, switches, hint) => {
  const playground = await open();
  await playground.enter(code || ' ');
  for (const name of switches) await playground.flip(name);
  expect(await playground.page.textContent('#decisions')).toMatch(hint);
});

test('a setting that a hint names leads to its control', async () => {
  const playground = await open();
  await playground.choose('#example', 'A call that is kept');
  await playground.page.getByRole('button', { name: 'onSkip' }).press('Enter');
  expect(await playground.focused()).toBe('onSkip');
});
