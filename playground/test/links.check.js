const { compressToEncodedURIComponent } = require('lz-string');
const { usePlayground } = require('./use-playground');

const open = usePlayground();

const linkTo = (state) => `#code=${compressToEncodedURIComponent(JSON.stringify(state))}`;

test('the link holds the code, the language and the settings', async () => {
  const code = 'const half = (n: number) => n / 2; // ½ 🙂\nexport const quarter = (n: number) => half(half(n));';
  const first = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
  await first.choose('#language', 'TypeScript');
  await first.enter(code);
  await first.flip('auto');
  await first.page.click('#copy');
  await first.page.getByRole('button', { name: 'Copied' }).waitFor();
  const link = await first.page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(first.page.url());

  const second = await open({ fragment: new URL(link).hash });
  expect(await second.textOf('#source')).toBe(code);
  expect(await second.page.inputValue('#language')).toBe('ts');
  expect(await second.marks()).toEqual(['inlined half', 'inlined half']);
});

test('code from a link runs only when Run is pressed', async () => {
  const source = "new BroadcastChannel('ran').postMessage('ran');";
  const workers = [];
  const playground = await open({
    fragment: linkTo({ source, language: 'js', settings: { run: true } }),
    async before(page) {
      page.on('worker', (worker) => workers.push(worker.url()));
      await page.addInitScript(() => (new BroadcastChannel('ran').onmessage = () => (window.hasRun = true)));
    },
  });
  await playground.flip('auto');
  expect(await playground.page.evaluate(() => window.hasRun)).toBeUndefined();
  expect(workers).toEqual([expect.stringMatching(/compiler\.js$/)]);
  await playground.run();
  await playground.page.waitForFunction(() => window.hasRun);
});

test('a broken link gets a message and an example', async () => {
  const good = linkTo({ source: 'linked();', language: 'js', settings: { auto: 'yes' } });
  const playground = await open({ fragment: good.slice(0, -12) });
  const seen = async () => [await playground.page.isVisible('#broken-link'), await playground.textOf('#source')];
  const example = expect.stringContaining('nofn');
  expect(await seen()).toEqual([true, example]);

  for (const broken of ['#code=%', '#other', linkTo(null), linkTo({ source: 1, language: 'js', settings: {} })]) {
    await playground.follow(good);
    expect(await seen()).toEqual([false, 'linked();']);
    expect(await playground.page.isChecked('[name=auto]')).toBe(false);
    await playground.follow(broken);
    expect(await seen()).toEqual([true, example]);
    expect(new URL(playground.page.url()).hash).toBe(broken);
  }
});
