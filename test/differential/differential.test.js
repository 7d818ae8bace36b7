const { ALONE, BESIDE_PRESET_ENV } = require('./compile');
const { checkPrograms, shareGone } = require('./property');

describe.each([
  ['alone', ALONE, 200, ['calls', 'loops', 'flags']],
  ['beside preset-env', BESIDE_PRESET_ENV, 24, ['calls']],
])('generated programs, compiled %s', (_, setups, count, kinds) => {
  let result;
  beforeAll(() => {
    result = checkPrograms({ setups, count, seed: 1 });
  });

  test('leave the same trace', () => {
    expect(result.failure).toBeUndefined();
    expect(result.events / count).toBeGreaterThan(10);
  });

  test.each(kinds)('lose nearly all their %s', (kind) => {
    expect(shareGone(result[kind])).toBeGreaterThan(0.9);
  });
});
