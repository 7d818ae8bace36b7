const { usePlayground } = require('./use-playground');

const open = usePlayground();

/** Runs in the page. The boxes whose content sticks out of them, and the controls that are cut off or squeezed. */
function findMisfits() {
  const boxes = [...document.querySelectorAll('html, header, h1, .bar, #settings, section, #decisions, #results')];
  const spilling = boxes.filter((box) => box.scrollWidth > box.clientWidth + 1);
  const crushed = [...document.querySelectorAll('.bar, header')].filter(
    (box) => box.scrollHeight > box.clientHeight + 1,
  );
  const squeezed = [...document.querySelectorAll('.editor')].filter((editor) => editor.clientHeight < 120);
  const cutOff = [...document.querySelectorAll('button, select, input')].filter(
    (control) => control.getBoundingClientRect().right > innerWidth,
  );
  return [...spilling, ...crushed, ...squeezed, ...cutOff].map((node) => node.outerHTML.slice(0, 60));
}

test.each([
  [320, 568, 1],
  [568, 320, 2],
  [844, 390, 2],
  [1024, 600, 2],
])('at %i by %i everything fits, in %i column(s), and needs no hover', async (width, height, columns) => {
  const playground = await open({ viewport: { width, height }, hasTouch: true });
  const { page } = playground;
  await playground.choose('#example', 'A call that is kept');
  for (const summary of await page.locator('summary').all()) await summary.tap();
  expect((await playground.run()).output).toEqual(['Bonus: 12']);
  expect(await page.evaluate(findMisfits)).toEqual([]);

  const [output, verdict, header] = await Promise.all(
    ['#output-panel', '.verdict', 'header'].map((selector) => page.locator(selector).boundingBox()),
  );
  expect(output.width).toBe(width / columns);
  expect(verdict.y).toBeGreaterThanOrEqual(header.y + header.height);
  expect(verdict.y + verdict.height).toBeLessThan(height);
  expect(header.y + header.height).toBeLessThan(height / 6);

  expect(await page.innerText('#decisions')).toContain('Write it as a loop');
  await page.locator('#decisions button', { hasText: 'fetchScore' }).tap();
  expect(await playground.selection()).toBe('fetchScore');
});
