// The workers get a clock that the program sets, so nothing here depends on real time.
const { usePlayground } = require('./use-playground');

const CLOCK = 'self.elapsed = 0; performance.now = () => self.elapsed;';

const open = usePlayground();
let playground;

beforeEach(async () => {
  playground = await open({
    before: (page) =>
      page.addInitScript((clock) => {
        window.Blob = class extends Blob {
          constructor(parts, options) {
            super([clock, ...parts], options);
          }
        };
      }, CLOCK),
  });
});

/** The program tells which version it is from its own text. */
const taking = (plain, inlined) => `/** @inline */ const helper = () => 1;
  function work() { return helper(); }
  self.elapsed += /helper/.test(work) ? ${plain} : ${inlined};
  console.log(work());`;

async function timingOf(code) {
  await playground.enter(code);
  await playground.run();
  return playground.timing();
}

test('a difference is given with its interval', async () => {
  expect(await timingOf(taking(400, 100))).toBe(
    'The output is faster: 0.25 of the time (99% confidence interval: 0.25 to 0.25).',
  );
  expect(await playground.page.textContent('#timing')).toMatch(
    /400\.0 ms .* 100\.0 ms, as medians of 16 .* not Hermes/,
  );
});

test('no difference is claimed for equal times, the same code or a very short run', async () => {
  expect(await timingOf(taking(400, 400))).toMatch(/^No measurable difference: 1\.000 of the time/);
  expect(await playground.page.locator('#timing b').count()).toBe(0);
  expect(await timingOf('// A comment.\n\nself.elapsed += 400;\nif (!self.elapsed) throw 1;')).toBe(
    'No measurable difference: the output is the same code as the source.',
  );
  expect(await timingOf(taking(4, 1))).toMatch(/^No measurable difference: both end too quickly/);
});

test('Stop during the timing keeps the comparison', async () => {
  await playground.enter(`${taking(400, 100)} setTimeout(() => {}, 1000);`);
  await playground.run();
  await playground.page.getByRole('progressbar').waitFor();
  await playground.page.getByRole('button', { name: 'Stop' }).click();
  expect(await playground.timing()).toBe('The timing was stopped.');
  expect(await playground.page.textContent('.verdict')).toBe('Both log the same line.');
});
