const { execFileSync } = require('node:child_process');

test('the demo shows the calls gone, and the same result from both', () => {
  const [, after, results] = execFileSync(process.execPath, [require.resolve('../examples/demo')], {
    encoding: 'utf8',
  }).split(/^--- (?:After|Running both)$/m);
  expect(after).toContain('export function amountDue');
  expect(after).not.toMatch(/nofn|divmod|shipping\(|sumBy/);
  expect(results.trim()).toBe('Before: $86.49\nAfter:  $86.49');
});
