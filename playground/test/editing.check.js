const babel = require('@babel/core');
const preset = require('babel-preset-inline');
const { usePlayground } = require('./use-playground');

const open = usePlayground();

const SQUARE = '/** @inline */\nconst square = (n) => n * n;\nexport const area = (side) => square(side);';

test('the output follows typing, through a syntax error and out of it', async () => {
  const playground = await open();
  await playground.enter(SQUARE);
  expect(await playground.textOf('#output')).toBe('export const area = side => side * side;');

  await playground.page.keyboard.type(' export const nine = ;');
  await playground.compiled();
  expect(await playground.problem()).toMatch(/^Syntax error: Unexpected token \(3:64\)/);
  expect(await playground.page.textContent('.syntax-error')).toBe(';');
  expect(await playground.marks()).toEqual([]);

  await playground.page.keyboard.press('Backspace');
  await playground.page.keyboard.type('square(3);');
  await playground.compiled();
  expect(await playground.page.isVisible('#problem')).toBe(false);
  expect(await playground.textOf('#output')).toContain('export const nine = 9;');
});

test('the output is what the preset gives in Node', async () => {
  const code = 'export const sizes = async (files) => await nofn.async.map(files, (file) => file.size);';
  const playground = await open({ viewport: { width: 1280, height: 2000 } });
  await playground.enter(code);
  const inNode = babel.transformSync(code, { configFile: false, babelrc: false, presets: [preset] });
  expect(await playground.textOf('#output')).toBe(inNode.code);
  expect(await playground.marks()).toEqual(['inlined map']);
});

test('hover gives the reason, the advice and what a real build would do', async () => {
  const playground = await open();
  await playground.choose('#example', 'A call that is kept');
  expect(await playground.hover('factorial')).toMatch(
    /kept.*calls itself.*RECURSIVE.*Write it as a loop.*A real build fails here/s,
  );
  expect(await playground.hover('double')).toMatch(/inlined.*The body takes the place/s);
  expect(await playground.problem()).toContain('A real build would fail');

  await playground.page.click('#more summary');
  await playground.choose('[name=onSkip]', 'warn');
  expect(await playground.page.isVisible('#problem')).toBe(false);
  expect(await playground.hover('fetchScore')).toContain('A real build warns');

  await playground.choose('#example', 'TypeScript');
  await playground.flip('finalMethods');
  expect(await playground.hover('lengthIn')).toMatch(/guarded.*behind a guard.*assume finalMethods/s);
});

test('each call of a chain has its own mark', async () => {
  const playground = await open();
  await playground.enter(`class Box {
    /** @inline */ grow() { return this.next; }
    /** @inline */ async load() {}
  }
  export const use = (box) => box.grow().other().grow().load();
  export const list = (rows) => nofn.chain(rows).take(2).toArray().join();`);
  expect((await playground.marks()).join(', ')).toBe(
    'guarded grow, guarded grow, kept load, inlined chain, inlined take, inlined toArray',
  );
});

test('options and assumptions change the output', async () => {
  const playground = await open();
  await playground.enter(SQUARE.replace('/** @inline */', ''));
  expect(await playground.page.textContent('#decisions')).toContain('Nothing here is inlined');
  await playground.flip('auto');
  expect(await playground.marks()).toEqual(['inlined square']);
  for (const plugin of ['functions', 'nofn', 'consts']) await playground.flip(plugin);
  expect(await playground.textOf('#output')).toContain('square(side)');

  await playground.choose('#example', 'Array methods with @flatten');
  expect(await playground.page.textContent('#decisions')).not.toContain('NOT_FUSED');
  await playground.flip('plainData');
  expect(await playground.page.textContent('#decisions')).toContain('NOT_FUSED');
});

test('build flags are read as JSON, and a bad option gets a message', async () => {
  const playground = await open();
  await playground.choose('#example', 'Constants and build flags');
  const fill = async (name, text) => {
    await playground.page.fill(`[name=${name}]`, text);
    await playground.compiled();
  };
  await fill('define', '{ "__DEV__": tru');
  expect(await playground.problem()).toContain('`define` must be JSON');
  await fill('define', '{ "__DEV__": true }');
  expect(await playground.textOf('#output')).toContain('A size is a number');
  await fill('maxSize', '-1');
  expect(await playground.problem()).toMatch(/^\[BAD_OPTION\].*maxSize/);
});

test('code in another language is pointed to it', async () => {
  const playground = await open();
  await playground.enter('/** @inline */ const bold = (text: string) => <b>{text}</b>;\nexport default bold("é");');
  expect(await playground.problem()).toContain('It parses as TypeScript and JSX');
  await playground.choose('#language', 'TypeScript and JSX');
  expect(await playground.textOf('#output')).toMatch(/^export default <b>.*é.*<\/b>;$/);
});

test('a compiler that hangs is replaced', async () => {
  const hang = `addEventListener('message', ({ data }) => {
    if (data.input.source === 'hang') for (console.info('hanging'); ; );
  });`;
  const playground = await open({
    async before(page) {
      await page.clock.install();
      await page.route('**/compiler.js', async (route) => {
        const response = await route.fetch();
        await route.fulfill({ response, body: hang + (await response.text()) });
      });
    },
  });
  await Promise.all([playground.page.waitForEvent('console'), playground.paste('hang')]);
  await playground.page.clock.fastForward('01:00');
  await playground.compiled();
  expect(await playground.problem()).toContain('was stopped');
  await playground.enter(SQUARE);
  expect(await playground.marks()).toEqual(['inlined square']);
});
