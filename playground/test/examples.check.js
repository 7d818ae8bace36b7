const { usePlayground } = require('./use-playground');

const open = usePlayground();

const MARKS = {
  'nofn loops': 'inlined chain, inlined filter, inlined isOpen, inlined sum, inlined times',
  Functions: 'inlined lerp, inlined clamp',
  Callbacks: 'inlined extent',
  'Methods and guards': 'guarded area, inlined square',
  'Objects that are never made': 'inlined Vec, inlined Vec, inlined plus, inlined Vec',
  Generators: 'inlined map, inlined range',
  'Array methods with @flatten': 'guarded filter, inlined isOpen, guarded map, guarded reduce',
  'Constants and build flags':
    'inlined KB, inlined __DEV__, inlined assert, inlined NODE_ENV, inlined LIMIT, inlined KB, inlined ok, inlined full',
  'auto: no marks at all': 'inlined square, inlined square, inlined isInside, inlined square',
  'A call that is kept': 'kept factorial, kept fetchScore, inlined double, kept factorial',
  TypeScript: 'inlined lengthIn, inlined Kilometre',
  JSX: 'inlined cell, inlined cell, inlined price',
};

test('each example has its marks, and logs the same before and after', async () => {
  const playground = await open();
  const found = {};
  for (const title of await playground.page.locator('#example option:enabled:not(#own-code)').allTextContents()) {
    await playground.choose('#example', title);
    const { verdict, source, output } = await playground.run();
    expect([title, verdict, output]).toEqual([title, expect.stringMatching(/^Both log the same line\./), source]);
    found[title] = (await playground.marks()).join(', ');
  }
  expect(found).toEqual(MARKS);
});

test('undo brings back the code that an example replaced', async () => {
  const playground = await open();
  await playground.enter('mine();');
  await playground.choose('#example', 'Generators');
  await playground.page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+z');
  expect(await playground.textOf('#source')).toBe('mine();');
});
