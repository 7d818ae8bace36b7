// A profile only chooses. With any profile, a program does what it did. test/bundles has the same for Metro's link step.
const { mixed } = require('../differential/modes/mixed');
const { alone } = require('../differential/modes/plain');
const { profiled } = require('../differential/modes/profiled');
const { unmarked } = require('../differential/modes/unmarked');
const { checkPrograms, shareDiscarded, shareGone } = require('../differential/property');

describe.each(['recorded', 'stale', 'random'])('with a %s profile', (kind) => {
  test.each([
    ['functions', alone, 30, 'hotCalls'],
    ['classes, generators and Array methods', mixed, 12, 'guarded'],
    ['classes that get patched', unmarked, 12, 'guarded'],
  ])('generated programs of %s leave the same trace', (_, mode, count, figure) => {
    const result = checkPrograms({ mode: profiled(mode, [kind]), count, seed: 1 });
    expect(result.failure).toBeUndefined();
    expect(shareDiscarded(result)).toBeLessThan(0.3);
    expect(shareGone(result[figure])).toBeGreaterThan(0.1);
  });
});
