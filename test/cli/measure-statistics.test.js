// The times here are simulated from a seed. Nothing is timed.
const { compareOutput } = require('../../packages/preset/src/cli/measure/compare-output');
const statistics = require('../../packages/preset/src/cli/measure/statistics');

const { describeRatio, estimate, roundsWithin, timeInTurns } = statistics;

function seeded(state) {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Each gives the factor by which the machine slows the next run. */
const MACHINES = {
  quiet: (random) => () => 1 + random() * 0.02,
  'with rare long stalls': (random) => () => 1 + random() * 0.05 + (random() < 0.1 ? random() * 20 : 0),
  'busy in spells': (random, load = 1) => {
    return () => (load = random() < 0.1 ? 1 + random() * 3 : load) * (1 + random() * 0.2);
  },
  'heating up': (random, run = 0) => {
    return () => 1 + run++ * 0.02 + random() * 0.01;
  },
  'slow on every second run': (random, run = 0) => {
    return () => 1 + (run++ % 2) + random() * 0.01;
  },
  'slow on every fourth run': (random, run = 0) => {
    return () => (run++ % 4 === 0 ? 3 : 1) + random() * 0.01;
  },
};

async function trials(count, machine, rounds, trueRatio) {
  const random = seeded(rounds);
  const estimates = [];
  while (estimates.length < count) {
    const slowdown = MACHINES[machine](random);
    const time = async (version) => 100 * slowdown() * (version === 'inlined' ? trueRatio : 1);
    estimates.push(estimate(await timeInTurns(rounds, time, random)));
  }
  return estimates;
}

describe.each(Object.keys(MACHINES))('on a machine that is %s', (machine) => {
  test.each([8, 12, 30])('equal builds differ in under 2 of 100 trials of %i rounds', async (rounds) => {
    const claims = (await trials(1000, machine, rounds, 1)).filter(({ verdict }) => !verdict.startsWith('no'));
    expect(claims.length).toBeLessThan(20);
  });

  test('the interval holds the true ratio', async () => {
    const estimates = await trials(1000, machine, 30, 0.8);
    expect(estimates.filter(({ interval: [low, high] }) => low > 0.8 || high < 0.8).length).toBeLessThan(20);
  });
});

test.each([
  ['quiet', 0.98, 'faster'],
  ['heating up', 1.02, 'slower'],
  ['slow on every second run', 0.98, 'faster'],
  ['busy in spells', 0.8, 'faster'],
])('on a machine that is %s, a ratio of %d is found to be %s', async (machine, ratio, expected) => {
  expect((await trials(100, machine, 30, ratio)).filter(({ verdict }) => verdict === expected).length).toBeGreaterThan(
    90,
  );
});

test('the interval has the ranks that tables of the sign test give', () => {
  const intervalOf = (rounds) => {
    const inlined = Array.from({ length: rounds * 2 }, (_, run) => (run >> 1) + 1);
    return estimate({ plain: inlined.map(() => 1), inlined }).interval;
  };
  expect([7, 8, 12, 30, 100].map((rounds) => intervalOf(rounds).join())).toEqual([
    '0,Infinity',
    '1,8',
    '2,11',
    '8,23',
    '37,64',
  ]);
});

test('a clock too coarse to tick shows no difference', () => {
  const zeros = Array(20).fill(0);
  expect(estimate({ plain: zeros, inlined: zeros })).toMatchObject({ ratio: 1, verdict: 'no measurable difference' });
});

test('a slow program gets fewer rounds, but enough for a verdict', () => {
  expect([1, 500, 60_000].map((ms) => roundsWithin(30_000, { plain: ms, inlined: ms }))).toEqual([30, 15, 8]);
});

test('a bound near 1 gets another digit', () => {
  expect(describeRatio({ ratio: 0.99, interval: [0.98, 0.998] })).toContain('0.980 to 0.998');
  expect(describeRatio({ ratio: 1.5, interval: [1.4, 1.6] })).toBe(
    '1.50 times the time (99% confidence interval: 1.40 to 1.60)',
  );
});

test.each([
  ['equal text', ['a\nb\n'], ['a\nb\n'], undefined, 0],
  ['another word', ['a\nb\n'], ['a\nc\n'], 2, 0],
  ['a missing line', ['a\nb\n'], ['a\n'], 2, 0],
  ['an added empty line', ['a\n'], ['a\n\n'], 2, 0],
  ['a sign', ['0'], ['-0'], 1, 0],
  ['a printed time', ['42 in 9.5ms', '42 in 10.1ms'], ['42 in 7ms', '42 in 6ms'], undefined, 1],
  ['a result beside a printed time', ['42 in 9ms', '42 in 10ms'], ['43 in 9ms'], 1, 0],
  ['a time that seldom varies', ['9 ms'], ['9 ms', '10 ms'], undefined, 1],
])('comparing output: %s', (_, plain, inlined, line, varyingLines) => {
  const comparison = compareOutput({ plain: new Set(plain), inlined: new Set(inlined) });
  expect([comparison.difference?.line, comparison.varyingLines]).toEqual([line, varyingLines]);
});
