const { usePlayground } = require('./use-playground');

const open = usePlayground();

/** With the page's timers frozen, the pause after typing never ends. */
const FROZEN = { before: (page) => page.clock.install() };
const freeze = async ({ page }) => page.clock.pauseAt(await page.evaluate(() => Date.now() + 5000));

test('Back, the menu and Forward lead between an example and the code that it replaced', async () => {
  const playground = await open(FROZEN);
  const { page } = playground;
  await playground.flip('auto');
  await freeze(playground);
  await playground.paste('mine();');
  await page.selectOption('#example', 'Generators');
  await page.clock.resume();
  await playground.goBack();
  expect([await playground.textOf('#source'), await page.isChecked('[name=auto]')]).toEqual(['mine();', true]);

  await page.goForward();
  await playground.compiled();
  expect(await page.inputValue('#example')).toBe('Generators');
  await playground.choose('#example', 'Your own code');
  expect(await playground.textOf('#source')).toBe('mine();');
});

test('the last keys outlive a reload, and a move to another link', async () => {
  const playground = await open(FROZEN);
  const { page } = playground;
  await freeze(playground);
  await playground.paste('first();');
  await page.reload();
  expect(await playground.textOf('#source')).toBe('first();');

  await playground.paste('second();');
  await page.click('#more summary');
  await page.fill('[name=define]', '{ "half": ');
  await page.evaluate(() => (location.hash = '#elsewhere'));
  await page.clock.resume();
  await playground.goBack();
  expect([await playground.textOf('#source'), await page.inputValue('[name=define]')]).toEqual([
    'second();',
    '{ "half": ',
  ]);
});

test('the last keys outlive a reload where storage is forbidden', async () => {
  const playground = await open({
    async before(page) {
      await page.clock.install();
      await page.addInitScript(() => {
        for (const name of ['localStorage', 'sessionStorage']) {
          Object.defineProperty(window, name, { get: () => JSON.parse('forbidden') });
        }
      });
    },
  });
  await freeze(playground);
  await Promise.all([playground.page.waitForEvent('framenavigated'), playground.paste('mine();')]);
  await playground.page.reload();
  expect(await playground.textOf('#source')).toBe('mine();');
});

test('a new visit has the code of the last one in the menu', async () => {
  const playground = await open({});
  await playground.paste('mine();');
  await playground.page.goto(playground.page.url().split('#')[0]);
  await playground.choose('#example', 'Your own code');
  expect(await playground.textOf('#source')).toBe('mine();');
});

test.each([
  ['typing', (playground) => playground.enter('mine();')],
  ['picking an example', (playground) => playground.choose('#example', 'JSX')],
])('a broken link outlives a reload, and %s', async (_, leave) => {
  const playground = await open({ fragment: '#code=cut' });
  await playground.reload();
  await leave(playground);
  expect(await playground.page.isVisible('#broken-link')).toBe(false);
  await playground.goBack();
  expect([new URL(playground.page.url()).hash, await playground.page.isVisible('#broken-link')]).toEqual([
    '#code=cut',
    true,
  ]);
});
